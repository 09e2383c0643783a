// Several writers without a version, two tables, upserts and keys that the database makes, against a naive reference.
import * as a from 'attrium';
import { ConflictError, repository, table } from 'attrium/sql';
import { expect, test } from 'vitest';
import { Random } from '../../../test/support/random.js';
import { emptyDatabase, inEachDatabase } from '../testing/databases.js';

class Part extends a.model({ id: a.integer({ optional: true }), name: a.string() }) {}
class Range extends a.model(
  {
    id: a.uuid({ optional: true }),
    code: a.string(),
    lo: a.integer(),
    hi: a.integer(),
    parts: a.list(Part, { minLength: 1 }),
  },
  { invariants: { ordered: ({ lo, hi }) => lo <= hi } },
) {}

const tableOf = (name: string) =>
  table(Range, {
    name,
    key: 'id',
    unique: [['code']],
    children: { parts: { table: table(Part, { name: `${name}_parts` }), parent: 'range_id' } },
  });

const stateOf = ({ code, lo, hi, parts }) => ({
  code,
  lo,
  hi,
  parts: parts.map(({ name }) => name).sort(),
});
const byCode = (left, right) => (left.code < right.code ? -1 : 1);

inEachDatabase((dialect) => {
  test.each([1, 2, 3])(
    'every row loads, and holds what its writers meant; seed %i',
    async (seed) => {
      const { db } = await emptyDatabase(dialect);
      const [ranges, archive] = [tableOf('ranges'), tableOf('archive')];
      const [stored, archived] = [repository(db, ranges), repository(db, archive)];
      await stored.createTable();
      await archived.createTable();
      const random = new Random(seed);
      const [rows, archivedRows] = [new Map(), new Map()];
      /** The instances that writers hold, with what each last knew of its row. */
      const held = new Map<Range, ReturnType<typeof stateOf>>();
      const met = new Set<string>();
      let count = 0;
      const fresh = (code = `code ${++count}`) =>
        new Range({ code, lo: 0, hi: 9, parts: [1, 2].map(() => ({ name: `part ${++count}` })) });
      const note = (range: Range) => {
        rows.set(range.id, stateOf(range));
        held.set(range, stateOf(range));
      };

      async function save(range: Range) {
        const [known, now, row] = [held.get(range), stateOf(range), rows.get(range.id)];
        const kept = row.parts.filter(
          (name) => now.parts.includes(name) || !known.parts.includes(name),
        );
        const parts = [...kept, ...now.parts.filter((name) => !known.parts.includes(name))].sort();
        const pick = (name) => (now[name] === known[name] ? row : now)[name];
        const merged = { code: row.code, lo: pick('lo'), hi: pick('hi'), parts };
        if (merged.lo > merged.hi || !parts.length) {
          met.add('conflict');
          held.delete(range);
          return expect(stored.save(range)).rejects.toThrow(ConflictError);
        }
        await stored.save(range);
        rows.set(range.id, merged);
        held.set(range, now);
      }

      for (let step = 0; step < 150; step++) {
        const range = random.pick([...held.keys()].slice(-4));
        const action = range ? random.below(12) : 0;
        if (action === 0)
          for (const made of await stored.insertMany(random.several(2, 4, () => fresh())))
            note(made);
        else if (action < 4) {
          const twin = await stored.get(range.id);
          held.set(twin, stateOf(twin));
        } else if (action === 4) {
          const twins = [await stored.get(range.id), await stored.get(range.id)];
          for (const twin of twins) held.set(twin, stateOf(twin));
          twins[0].lo = random.below(twins[0].hi + 1);
          twins[1].hi = twins[1].lo;
          for (const twin of twins) await save(twin);
        } else if (action < 9) {
          if (action < 6) range.lo = random.below(range.hi + 1);
          else if (action < 7) range.hi = range.lo + random.below(10 - range.lo);
          else if (range.parts.length > 1) range.parts.splice(random.below(2), 1);
          else range.parts.push(new Part({ name: `part ${++count}` }));
          await save(range);
        } else if (action === 9) {
          await archived.upsert(range);
          archivedRows.set(range.id, stateOf(range));
          met.add('archived');
        } else if (action === 10) {
          for (const made of [await stored.upsert(fresh(range.code), { on: 'code' })]) note(made);
        } else {
          const undone = fresh();
          const trx = await db.startTransaction().execute();
          await repository(trx, ranges).insert(undone);
          await trx.rollback().execute();
          note(await stored.insert(fresh()));
          note(await stored.upsert(undone));
        }
        expect((await stored.find()).map(stateOf).sort(byCode), `step ${step}`).toEqual(
          [...rows.values()].sort(byCode),
        );
      }
      for (const [id, row] of rows) expect(stateOf(await stored.get(id))).toEqual(row);
      expect((await archived.find()).map(stateOf).sort(byCode)).toEqual(
        [...archivedRows.values()].sort(byCode),
      );
      expect([await stored.audit(), await archived.audit(), [...met].sort()]).toEqual([
        [],
        [],
        ['archived', 'conflict'],
      ]);
    },
  );
});
