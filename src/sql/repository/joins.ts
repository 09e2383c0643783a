// A join to many gives a row once for each match. So the query with its joins only picks the keys,
// and the table is read by those, which also makes `limit` count instances.

import type {
  KyselyPlugin,
  OperationNode,
  OrderByItemNode,
  ReferenceNode,
  SelectQueryNode,
} from 'kysely';
import { foldName } from '../dialect.js';
import { rawNode } from '../session/kysely.js';
import type { Mapping } from '../value/mapping.js';

/** Whether an ordering names a column of the table itself. */
function isOwnOrder({ orderBy }: OrderByItemNode, { plan, dialect }: Mapping): boolean {
  if (orderBy.kind !== 'ReferenceNode') return false;
  const { table, column } = orderBy as ReferenceNode;
  const is = (name: string, other: string): boolean =>
    foldName(name, dialect) === foldName(other, dialect);
  if (table) return is(table.table.identifier.name, plan.name);
  return (
    column.kind === 'ColumnNode' && plan.columns.some(({ name }) => is(name, column.column.name))
  );
}

function withoutRepeats(query: SelectQueryNode, mapping: Mapping): SelectQueryNode {
  const { key } = mapping.plan;
  const {
    joins,
    where,
    frontModifiers,
    orderBy,
    limit,
    offset,
    fetch,
    endModifiers,
    with: named,
    ...rest
  } = query;
  // A query that groups its rows has said itself which it wants.
  if (!key.length || !joins?.length || query.groupBy || query.distinctOn || query.setOperations)
    return query;
  const own = key.map((column) => mapping.reference(column));
  const names = key.map((_column, index) => `"#key${index}"`);
  const selection = {
    kind: 'SelectionNode',
    selection: rawNode([own.map((one, index) => `${one} AS ${names[index]}`).join(', ')]),
  };
  const picking = { ...rest, joins, where, selections: [selection] };
  const reading = { ...rest, with: named, limit, offset, fetch, endModifiers };
  if (!orderBy || orderBy.items.every((item) => isOwnOrder(item, mapping))) {
    const isPicked = rawNode([`(${own}) IN `, ''], [picking as OperationNode]);
    return {
      ...reading,
      orderBy,
      where: { kind: 'WhereNode', where: isPicked },
    } as SelectQueryNode;
  }
  // Each row stands where its first match does.
  const first = rawNode(
    [
      `(SELECT ${names}, min("#nth") AS "#nth" FROM (SELECT *, row_number() OVER () AS "#nth" FROM `,
      ` AS matches) AS numbered GROUP BY ${names}) AS "attrium picks"`,
    ],
    [{ ...picking, orderBy } as OperationNode],
  );
  const on = {
    kind: 'OnNode',
    on: rawNode([`(${own}) = (${names.map((name) => `"attrium picks".${name}`)})`]),
  };
  return {
    ...reading,
    joins: [{ kind: 'JoinNode', joinType: 'InnerJoin', table: first, on }],
    orderBy: {
      kind: 'OrderByNode',
      items: [{ kind: 'OrderByItemNode', orderBy: rawNode(['"attrium picks"."#nth"']) }],
    },
  } as SelectQueryNode;
}

/** A plugin that makes a query with joins give each row of the table once. */
export function eachRowOnce(mapping: Mapping): KyselyPlugin {
  return {
    transformQuery: ({ node }) => withoutRepeats(node as SelectQueryNode, mapping),
    transformResult: async ({ result }) => result,
  };
}
