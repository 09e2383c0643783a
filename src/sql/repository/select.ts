import { type Dialect, quote, type Statement, statement } from '../dialect.js';
import { orderOf } from '../value/child-order.js';
import { readingOf } from '../value/decode.js';
import type { Binding, Mapping } from '../value/mapping.js';
import { MAX_CELLS } from '../value/mapping.js';
import { sortKeyOf } from '../value/sort-key.js';
import type { Statements } from '../value/statements.js';
import type { ChildHome, Home } from './home.js';

// Children are read by the same statement as their parents, as one JSON array for each. So whatever
// the isolation level, a parent and its children are from one moment, and a cursor carries them along.

const PARENTS = '"attrium parents"';

const JSON_FUNCTIONS: Record<Dialect, { array: string; gather: string }> = {
  sqlite: { array: 'json_array', gather: 'json_group_array' },
  postgres: { array: 'json_build_array', gather: 'json_agg' },
};

/** The names under which a parent's key is selected as it is, for the join. */
function joinKeys({ plan }: Mapping): string[] {
  return plan.children.length ? plan.key.map((_, index) => `"#key${index}"`) : [];
}

/** The select list for whole instances. */
export function wholeSelection(mapping: Mapping, forAudit = false): string {
  const { columns, key } = mapping.plan;
  const keys = joinKeys(mapping).map(
    (name, index) => `${mapping.reference(key[index] as never)} AS ${name}`,
  );
  return [mapping.selection(columns, forAudit), ...keys].join(', ');
}

/** The aggregate that makes one JSON array of some rows of children. */
function gathered(list: ChildHome, forAudit: boolean): string {
  const { mapping, plan } = list;
  const { dialect } = mapping;
  const { array, gather } = JSON_FUNCTIONS[dialect];
  const position = plan.link.position ? [plan.link.position] : [];
  const cells = [...plan.columns, ...position].map((column) => {
    const { select, selectInJson = select } = readingOf(column, dialect);
    const name = mapping.reference(column);
    const cell = selectInJson?.(name, column) ?? name;
    // SQLite throws for a BLOB inside JSON. An object in its place is refused by the model.
    const mayBeBlob = forAudit && dialect === 'sqlite' && column.type !== 'bytes';
    return mayBeBlob ? `iif(typeof(${name}) = 'blob', json_object(), ${cell})` : cell;
  });
  const order = orderOf(list).map(
    (column) =>
      sortKeyOf(column, dialect)?.(mapping.reference(column)) ?? mapping.reference(column),
  );
  const parts = Array.from(
    { length: Math.ceil(cells.length / MAX_CELLS) },
    (_, index) => `${array}(${cells.slice(index * MAX_CELLS, (index + 1) * MAX_CELLS)})`,
  );
  return `${gather}(${parts.length > 1 ? `${array}(${parts})` : parts[0]}${list.sort ? '' : ` ORDER BY ${order.join(', ')}`})`;
}

function parentColumns({ mapping, plan }: ChildHome): string {
  return plan.link.parent.map((column) => mapping.reference(column)).join(', ');
}

/** Selects `own` and each list from the rows of a query. `keys` name their key. */
type Combine = (home: Home, query: string, own: string, keys: string, forAudit: boolean) => string;

/** Where the children's table has no index for it, SQLite makes one for the statement, but only in a join. */
const bySubquery: Combine = ({ mapping, children }, query, own, keys, forAudit) => {
  const lists = children.map(
    (list) => `(SELECT ${gathered(list, forAudit)} FROM (SELECT 1) CROSS JOIN ${list.home.target}
  WHERE (${parentColumns(list)}) = (${keys})) AS ${quote(mapping.alias(list))}`,
  );
  return `SELECT ${own}, ${lists.join(', ')} FROM (${query}) AS ${PARENTS}`;
};

/** Without an index, PostgreSQL would read the children's table once for each parent in a subquery. */
const byJoin: Combine = ({ mapping, children }, query, own, keys, forAudit) => {
  const names = joinKeys(mapping).join(', ');
  const lists = children.map((list) => quote(mapping.alias(list)));
  const joins = children.map(
    (
      list,
      index,
    ) => `LEFT JOIN (SELECT ${parentColumns(list)}, ${gathered(list, forAudit)}::text FROM ${list.home.target}
  WHERE (${parentColumns(list)}) IN (SELECT ${keys} FROM ${PARENTS}) GROUP BY ${parentColumns(list)}
) AS list${index} (${names}, ${lists[index]}) USING (${names})`,
  );
  return `WITH ${PARENTS} AS MATERIALIZED (SELECT *, row_number() OVER () AS "#place" FROM (${query}) AS picked)
SELECT ${own}, ${lists.join(', ')} FROM ${PARENTS} ${joins.join(' ')} ORDER BY "#place"`;
};

/** A query for `wholeSelection` that gives the children of its rows too. */
export function withChildren(home: Home, query: Statement, forAudit = false): Statement {
  const { mapping, children } = home;
  if (!children.length) return query;
  const own = mapping.plan.columns.map((column) => quote(mapping.alias(column)));
  const keys = joinKeys(mapping).map((name) => `${PARENTS}.${name}`);
  const combine = mapping.dialect === 'sqlite' ? bySubquery : byJoin;
  return { ...query, sql: combine(home, query.sql, own.join(', '), keys.join(', '), forAudit) };
}

/** Reads the whole instances that any of some sets of bindings picks. */
export function selectWhole(
  home: Home,
  statements: Statements,
  wheres: readonly Binding[][],
): Statement {
  const { mapping, target } = home;
  const query = statement(
    mapping.dialect,
    (bind) =>
      `SELECT ${wholeSelection(mapping)} FROM ${target} WHERE ${statements.anyOf(wheres, bind)}`,
  );
  return withChildren(home, query);
}
