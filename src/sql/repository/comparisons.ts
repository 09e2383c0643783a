import type {
  BinaryOperationNode,
  KyselyPlugin,
  OperationNode,
  OperatorNode,
  OrderByItemNode,
  ReferenceNode,
} from 'kysely';
import { foldName } from '../dialect.js';
import { rawNode, valueNode } from '../session/kysely.js';
import type { Column } from '../table/column.js';
import type { Mapping } from '../value/mapping.js';
import { type SortKey, sortKeyOf } from '../value/sort-key.js';
import { isDate } from '../value/timestamp.js';

// A user's query compares a column with a `Date` or a number. The column may hold Unix time, or text
// that does not sort as its values do. So each comparison and ordering in the query's tree is rewritten.

type Node = OperationNode & Record<string, unknown>;

const COMPARISON = /^(==?|!=|<>|[<>]=?|(not )?in|between|is (not )?distinct from)$/;
const UNIX_UNITS: Partial<Record<Column['type'], number>> = { unix: 1000, 'unix-ms': 1 };
const DAY = 86_400_000;

/** A `Date` or a Temporal `Instant` as RFC 3339 text; anything else as it is. */
export function timeAsText(value: unknown): unknown {
  if (isDate(value)) return value.toISOString();
  return typeof Object(value).epochNanoseconds === 'bigint' ? String(value) : value;
}

/** What stands on one side of a comparison: one node, the items of a list, or the two ends of `between`. */
function operandsOf(node: Node): Node[] {
  if (node.kind === 'PrimitiveValueListNode')
    return (node.values as unknown[]).map(valueNode) as Node[];
  if (node.kind === 'ValueListNode') return node.values as Node[];
  return (node.kind === 'AndNode' ? [node.left, node.right] : [node]) as Node[];
}

function mapOperands(node: Node, change: (operand: Node) => OperationNode): OperationNode {
  const operands = operandsOf(node).map(change);
  if (node.kind.endsWith('ValueListNode'))
    return { kind: 'ValueListNode', values: operands } as Node;
  return node.kind === 'AndNode'
    ? ({ ...node, left: operands[0], right: operands[1] } as Node)
    : (operands[0] as Node);
}

function bySortKey(sortKey: SortKey, node: OperationNode): OperationNode {
  // An index serves only the very expression that it was made of. Anything else is worked out once.
  if (node.kind !== 'ReferenceNode')
    return rawNode([`(SELECT ${sortKey('given')} FROM (SELECT `, ' AS given))'], [node]);
  const fragments = sortKey('\0').split('\0');
  return rawNode(
    fragments,
    fragments.slice(1).map(() => node),
  );
}

/** When the day of a value begins, if it is a time or a day. */
function dayOf({ value }: Node): number {
  const text = timeAsText(value);
  const isTime = typeof text === 'string' && /^\d{4}-\d\d-\d\d($|[Tt ]\d\d:\d\d)/.test(text);
  return isTime ? Date.parse(text.slice(0, 10)) : Number.NaN;
}

/** Adds bounds on the text itself, which a plain index can serve. Two zones are less than two days apart. */
function narrowed(
  comparison: OperationNode,
  column: OperationNode,
  operator: string,
  operands: Node[],
): OperationNode {
  const bound = (sign: string, operand: Node | undefined, days: number): OperationNode[] => {
    const day = new Date(operand ? dayOf(operand) + days * DAY : Number.NaN).toJSON()?.slice(0, 10);
    return /^\d/.test(day ?? '') ? [rawNode(['', ` ${sign} `, ''], [column, valueNode(day)])] : [];
  };
  const parts = [
    ...(/^(==?|>=?|between)$/.test(operator) ? bound('>=', operands[0], -2) : []),
    ...(/^(==?|<=?|between)$/.test(operator) ? bound('<', operands.at(-1), 3) : []),
    comparison,
  ];
  return rawNode(['(', ...parts.slice(1).map(() => ' AND '), ')'], parts);
}

class Rewriter {
  readonly #mapping: Mapping;

  constructor(mapping: Mapping) {
    this.#mapping = mapping;
  }

  /** The column of this table or its children that a node names. In a subquery, only a name with its table counts. */
  #columnOf(node: OperationNode, depth: number): Column | undefined {
    const { plan, dialect } = this.#mapping;
    if (node.kind !== 'ReferenceNode') return undefined;
    const { table, column } = node as ReferenceNode;
    const tableName = table?.table.identifier.name ?? (depth === 1 ? plan.name : undefined);
    if (column.kind !== 'ColumnNode' || tableName === undefined) return undefined;
    const is = (name: string) => (one: { name: string }) =>
      foldName(one.name, dialect) === foldName(name, dialect);
    const plans = [plan, ...plan.children.map((list) => list.plan)];
    return plans.find(is(tableName))?.columns.find(is(column.column.name));
  }

  #comparison(node: BinaryOperationNode, depth: number): OperationNode {
    const { leftOperand: left, rightOperand: right } = node;
    const operator = String((node.operator as OperatorNode).operator);
    const column = this.#columnOf(left, depth) ?? this.#columnOf(right, depth);
    const operands = operandsOf(right as Node);
    const isOpaqueList = operator.endsWith('in') && !right.kind.endsWith('ValueListNode');
    if (!column || !COMPARISON.test(operator) || isOpaqueList) return node;
    const change = (one: (operand: Node) => OperationNode): OperationNode =>
      ({
        ...node,
        leftOperand: one(left as Node),
        rightOperand: mapOperands(right as Node, one),
      }) as OperationNode;

    const unit = UNIX_UNITS[column.type];
    if (unit) {
      return change((operand) => {
        const time = timeAsText(operand.value);
        if (typeof time !== 'string' || Number.isNaN(dayOf(operand))) return operand;
        // The quotient may have a fraction, which PostgreSQL takes for an integer column only with a cast.
        const count = Date.parse(time) / unit;
        return Number.isInteger(count)
          ? valueNode(count)
          : rawNode(['CAST(', ' AS NUMERIC)'], [valueNode(count)]);
      });
    }
    const sortKey = sortKeyOf(column, this.#mapping.dialect);
    if (!sortKey) return node;
    const rewritten = change((operand) => bySortKey(sortKey, operand));
    if (column.type === 'decimal') return rewritten;
    // Text such as '2031', which is no instant, is compared as text.
    if (operands.some((one) => typeof one.value === 'string' && Number.isNaN(dayOf(one))))
      return node;
    return narrowed(rewritten, left, operator, operands);
  }

  #ordering(node: OrderByItemNode, depth: number): OperationNode {
    const column = this.#columnOf(node.orderBy, depth);
    const sortKey = column && sortKeyOf(column, this.#mapping.dialect);
    return sortKey
      ? ({ ...node, orderBy: bySortKey(sortKey, node.orderBy) } as OperationNode)
      : node;
  }

  /** `depth` counts the queries around `part`. */
  rewrite(part: unknown, depth: number): unknown {
    if (Array.isArray(part)) return part.map((one) => this.rewrite(one, depth));
    const { kind } = Object(part) as Node;
    if (!kind || kind === 'ValueNode' || kind === 'PrimitiveValueListNode') return part;
    const inside = kind === 'SelectQueryNode' ? depth + 1 : depth;
    const entries = Object.entries(part as Node).map(([name, one]) => [
      name,
      this.rewrite(one, inside),
    ]);
    const node = Object.fromEntries(entries);
    if (kind === 'BinaryOperationNode') return this.#comparison(node, depth);
    return kind === 'OrderByItemNode' ? this.#ordering(node, depth) : node;
  }
}

/** A plugin that makes a query compare values, whatever their form; none if the table needs none. */
export function comparingValues(mapping: Mapping): KyselyPlugin | undefined {
  const columns = [mapping, ...mapping.children].flatMap(({ plan }) => plan.columns);
  if (!columns.some((column) => UNIX_UNITS[column.type] || sortKeyOf(column, mapping.dialect)))
    return undefined;
  return {
    transformQuery: ({ node }) => new Rewriter(mapping).rewrite(node, 0) as typeof node,
    transformResult: async ({ result }) => result,
  };
}
