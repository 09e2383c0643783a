import { type Dialect, quote, type Statement, statement } from '../dialect.js';
import { readingOf } from '../value/decode.js';
import type { Binding, Mapping } from '../value/mapping.js';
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
export function wholeSelection(mapping: Mapping): string {
  const { columns, key } = mapping.plan;
  const keys = joinKeys(mapping).map(
    (name, index) => `${mapping.reference(key[index] as never)} AS ${name}`,
  );
  return [mapping.selection(columns), ...keys].join(', ');
}

/** The children of the selected parents: a row for each parent that has any. */
function gathered({ mapping, plan, home }: ChildHome, keys: readonly string[]): string {
  const { dialect } = mapping;
  const { array, gather } = JSON_FUNCTIONS[dialect];
  const position = plan.link.position ? [plan.link.position] : [];
  const cells = [...plan.columns, ...position].map((column) => {
    const { select, selectInJson = select } = readingOf(column, dialect);
    return selectInJson?.(mapping.reference(column), column) ?? mapping.reference(column);
  });
  const order = [...position, ...plan.key].map(
    (column) =>
      sortKeyOf(column, dialect)?.(mapping.reference(column)) ?? mapping.reference(column),
  );
  const parent = plan.link.parent.map((column) => mapping.reference(column));
  const items = `${gather}(${array}(${cells.join(', ')}) ORDER BY ${order.join(', ')})`;
  return `SELECT ${parent.map((name, index) => `${name} AS ${keys[index]}`).join(', ')}, CAST(${items} AS TEXT) AS items
FROM ${home.target} WHERE (${parent.join(', ')}) IN (SELECT ${keys.join(', ')} FROM ${PARENTS}) GROUP BY ${parent.join(', ')}`;
}

/** A query for `wholeSelection` that gives the children of its rows too. A join needs no index to be quick. */
export function withChildren({ mapping, children }: Home, query: Statement): Statement {
  if (!children.length) return query;
  const keys = joinKeys(mapping);
  const own = mapping.plan.columns.map((column) => `${PARENTS}.${quote(mapping.alias(column))}`);
  const lists = children.map((list) => `list${list.index}.items AS ${quote(mapping.alias(list))}`);
  const joins = children.map((list) => {
    const on = keys.map((key) => `list${list.index}.${key} = ${PARENTS}.${key}`).join(' AND ');
    return `LEFT JOIN (${gathered(list, keys)}) AS list${list.index} ON ${on}`;
  });
  const sql = `WITH ${PARENTS} AS MATERIALIZED (SELECT *, row_number() OVER () AS "#place" FROM (${query.sql}) AS picked)
SELECT ${[...own, ...lists].join(', ')} FROM ${PARENTS}
${joins.join('\n')}
ORDER BY "#place"`;
  return { ...query, sql };
}

/** Reads the whole instance that some bindings pick. */
export function selectWhole(
  home: Home,
  statements: Statements,
  where: readonly Binding[],
): Statement {
  const { mapping, target } = home;
  const query = statement(
    mapping.dialect,
    (bind) =>
      `SELECT ${wholeSelection(mapping)} FROM ${target} WHERE ${statements.condition(where, bind)}`,
  );
  return withChildren(home, query);
}
