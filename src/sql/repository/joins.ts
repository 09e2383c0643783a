// A join to many gives a row once for each match. So the query with its joins only picks the keys,
// and the table is read by those, which also makes `limit` count instances.

import type { OperationNode, OrderByItemNode, ReferenceNode, SelectQueryNode } from 'kysely';
import { foldName, quote } from '../dialect.js';
import { rawNode, type Select } from '../session/kysely.js';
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

/** Drops the repeats from what a query gives. Its `limit` has counted them. */
function firstOfEach(sql: string, mapping: Mapping): string {
  const key = mapping.plan.key.map((column) => quote(mapping.alias(column)));
  const numbered = `SELECT *, row_number() OVER () AS "#nth" FROM (${sql}\n) AS matches`;
  const firsts = `SELECT DISTINCT ON (${key}) * FROM (${numbered}) AS numbered ORDER BY ${key}, "#nth"`;
  return `SELECT * FROM (${firsts}) AS firsts ORDER BY "#nth"`;
}

/** Compiles a query, which selects the key, so that it gives each row of the table once. */
export function withEachRowOnce(
  query: Select,
  mapping: Mapping,
): { sql: string; parameters: readonly unknown[] } {
  const node = query.toOperationNode();
  // A query that groups its rows has said itself which it wants.
  const isGrouped = node.groupBy || node.distinctOn || node.setOperations;
  if (!mapping.plan.key.length || !node.joins?.length || isGrouped) return query.compile();
  // After waiting for a lock, PostgreSQL tests the conditions again, but not those of a subquery.
  if (mapping.dialect === 'postgres' && node.endModifiers?.length) {
    const { sql, parameters } = query.compile();
    return { sql: firstOfEach(sql, mapping), parameters };
  }
  return query
    .withPlugin({
      transformQuery: ({ node }) => withoutRepeats(node as SelectQueryNode, mapping),
      transformResult: async ({ result }) => result,
    })
    .compile();
}
