import { assertArgument } from '../errors.js';
import { covers } from '../schema/catalog.js';
import type { Column } from '../table/column.js';
import { readAttributes, readOptions } from '../table/options.js';
import { fingerprintOf } from '../value/fingerprint.js';
import { assertKeyed } from '../value/key.js';
import type { Binding, Mapping } from '../value/mapping.js';
import type { Conflict } from '../value/statements.js';
import { violationError } from '../value/violation.js';
import { type Aggregate, readBack, writeChildren } from './aggregate.js';
import type { ChildList } from './child-list.js';
import type { Draft } from './draft.js';
import type { GivenKeys } from './history.js';
import type { Home } from './home.js';
import { insertRows } from './insert.js';
import { TableAccess } from './table-access.js';
import type { Unit } from './unit.js';

/** Checks the options of an upsert. */
export function readConflict(caller: string, mapping: Mapping, given: unknown): Conflict {
  const { plan } = mapping;
  const { on, update } = readOptions(caller, given, ['on', 'update']);
  if (on === undefined) assertKeyed(plan, caller);
  const subject = `${caller}: option update`;
  assertArgument(
    update === undefined || Array.isArray(update),
    subject,
    'expected an array of attributes',
  );
  const lists = plan.children
    .filter(({ attribute }) => update?.includes(attribute.name) ?? !attribute.shape.options.once)
    .map(({ attribute }) => attribute.name);
  const names = update?.filter((name) => !lists.includes(name));
  const columns = names && (names.length ? readAttributes(subject, names, plan) : []);
  const fixed = columns?.find(
    (column) => column.generated || column === plan.version || plan.key.includes(column),
  );
  assertArgument(!fixed, subject, `${fixed?.attribute.name} is a key, a version or generated`);
  return {
    on: on === undefined ? plan.key : readAttributes(`${caller}: option on`, on, plan),
    update: columns,
    lists,
    stamps: new Map(
      mapping.stamps().map(([column, json]) => [column, mapping.encode(column, json)]),
    ),
  };
}

/** PostgreSQL's code for an upsert that reaches one row twice. */
const SAME_ROW_TWICE = '21000';

function repeated({ plan }: Mapping, columns: readonly Column[], cause?: unknown): Error {
  return violationError({ code: 'unique', columns }, plan.model, [], cause);
}

/** Refuses drafts whose values for `on` could find no row, or would find the same one. */
export function assertFindable(
  caller: string,
  drafts: readonly Draft[],
  { on }: Conflict,
  lapsedKeys: GivenKeys | undefined,
): void {
  const seen = new Set<string>();
  for (const { mapping, instance, values } of drafts) {
    const { key, generatedKey } = mapping.plan;
    for (const column of on) {
      const { name } = column.attribute;
      const isUnsent =
        column.generated &&
        key.includes(column) &&
        column.attribute.jsonOf(instance) != null &&
        !lapsedKeys?.has(instance);
      assertArgument(!isUnsent, caller, `${name} is generated, so it finds no row: use save`);
      // No NULL equals another, so each such upsert would add a row.
      assertArgument(
        values.get(column) != null || column === generatedKey || column.generated,
        caller,
        `expected a value for ${name}`,
      );
    }
    if (!on.every((column) => values.has(column))) continue;
    const print = fingerprintOf(
      on,
      on.map((column) => values.get(column)),
    );
    if (seen.size === seen.add(print).size) throw repeated(mapping, on);
  }
}

/** Inserts aggregates, or updates the rows that have their values for `on`. */
export async function upsertAggregates(
  unit: Unit,
  home: Home,
  aggregates: readonly Aggregate[],
  conflict: Conflict,
): Promise<void> {
  const access = await TableAccess.open(unit, home);
  const drafts = aggregates.map(({ draft }) => draft);
  const spared = home.children.filter(({ attribute }) => !conflict.lists.includes(attribute.name));
  // Only a row that is new gets the children of a list that is not to be overwritten.
  const existing = spared.length ? await existingAmong(access, drafts, conflict) : new Set<Draft>();
  await insertRows(access, drafts, await asTableHasIt(access, drafts, conflict)).catch((error) => {
    throw Object(error).code === SAME_ROW_TWICE
      ? repeated(home.mapping, conflict.on, error)
      : error;
  });
  // A collation may take two spellings for one.
  const { key } = home.mapping.plan;
  const keys = new Set(drafts.map(({ boundKey }) => fingerprintOf(key, boundKey)));
  if (key.length && keys.size < drafts.length) throw repeated(home.mapping, conflict.on);
  const kept = aggregates.filter(({ draft }) => existing.has(draft));
  for (const { lists } of kept)
    for (const list of spared) (lists[home.children.indexOf(list)] as ChildList).isSpared = true;
  await readBack(access, [
    ...new Set([
      ...kept,
      ...aggregates.filter((one) => one.dependsOnOrder),
      ...(await writeChildren(access, aggregates, false)),
    ]),
  ]);
}

/** SQLite takes no constraint as a target that has a counted key among its columns, only that key itself. */
async function asTableHasIt(
  access: TableAccess,
  drafts: readonly Draft[],
  conflict: Conflict,
): Promise<Conflict> {
  const { mapping } = access;
  const { on } = conflict;
  const counted = on.find((column) => column === mapping.plan.generatedKey);
  if (mapping.dialect !== 'sqlite' || on.length === 1 || !counted) return conflict;
  await access.lock([]);
  const actual = [...(await access.describe()).table.columns.values()].filter(({ isKey }) => isKey);
  if (
    !covers(
      actual.map(({ name }) => name),
      [counted],
      'sqlite',
    )
  )
    return conflict;
  const keyed = drafts.filter(({ values }) => values.has(counted));
  const asked = new Set(
    keyed.map(({ values }) =>
      fingerprintOf(
        on,
        on.map((column) => values.get(column)),
      ),
    ),
  );
  const rows = await access.select(
    on,
    keyed.map(({ values }) => [[counted, values.get(counted)]]),
  );
  const isShared = new Set(keyed.map(({ values }) => `${values.get(counted)}`)).size < keyed.length;
  if (isShared || rows.some((row) => !asked.has(fingerprintOf(on, mapping.boundIn(row, on)))))
    throw repeated(mapping, [counted]);
  return { ...conflict, on: [counted] };
}

/** The drafts that an upsert will find a row for. */
async function existingAmong(
  access: TableAccess,
  drafts: readonly Draft[],
  { on }: Conflict,
): Promise<Set<Draft>> {
  const { mapping, unit } = access;
  const asking = drafts.filter(({ values }) => on.every((column) => values.has(column)));
  const whereOf = ({ values }: Draft): Binding[] =>
    on.map((column) => [column, values.get(column)]);
  if (mapping.dialect === 'sqlite') await access.lock([]);
  else
    await unit.session.rows('SELECT pg_advisory_xact_lock(hashtext($1))::text', [
      `attrium: upsert ${access.home.target}`,
    ]);
  const rows = await access.select(on, asking.map(whereOf));
  const found = new Set(rows.map((row) => fingerprintOf(on, mapping.boundIn(row, on))));
  const existing = new Set(
    asking.filter((draft) =>
      found.has(
        fingerprintOf(
          on,
          whereOf(draft).map(([, value]) => value),
        ),
      ),
    ),
  );
  // A row may spell its values in another way.
  for (const draft of existing.size < rows.length ? asking : []) {
    if ((await access.select(on, [whereOf(draft)])).length) existing.add(draft);
  }
  return existing;
}
