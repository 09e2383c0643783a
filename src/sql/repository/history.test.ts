import * as a from 'attrium';
import { ConflictError, type Dialect, MissingRowError, repository, table } from 'attrium/sql';
import fc from 'fast-check';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import { connect } from '../testing/connect.js';
import { inEachDatabase, repositoryOf } from '../testing/databases.js';
import { children, Line, Order, orderOf } from '../testing/orders.js';

class Note extends a.model({
  id: a.integer({ optional: true }),
  text: a.string(),
  version: a.integer({ default: 0 }),
}) {}

const notes = table(Note, { name: 'notes' });
const versioned = table(Note, { name: 'notes', version: 'version' });

async function desk(dialect: Dialect, declared: typeof notes = notes) {
  const made = await repositoryOf(dialect, declared);
  const note = await made.stored.insert({ text: 'first' });
  return { ...made, note: a.assign(note, { text: 'mine' }) };
}

inEachDatabase((dialect) => {
  describe.each([
    ['without a version', notes],
    ['with a version', versioned as never],
  ])('%s', (_name, declared) => {
    test('a write that stood is not sent again, whatever the row holds now', async () => {
      const { db, stored, note, load, run, updates } = await desk(dialect, declared);
      const trx = await db.startTransaction().execute();
      await repository(trx, declared).save(note);
      await sql`UPDATE notes SET text = 'by hand'`.execute(trx);
      await repository(trx, declared).save(note);
      await trx.commit().execute();
      await run("UPDATE notes SET text = text || ', and theirs'");
      updates();
      await stored.save(note);
      expect([updates(), (await load(1)).text]).toEqual([[], 'by hand, and theirs']);
    });

    test('a savepoint and a transaction in raw SQL are noticed too', async () => {
      const { db, stored, note, load } = await desk(dialect, declared);
      await db.transaction().execute(async (trx) => {
        await sql`SAVEPOINT own`.execute(trx);
        await repository(trx, declared).save(note);
        await sql`ROLLBACK TO own`.execute(trx);
      });
      await db.connection().execute(async (one) => {
        await sql`BEGIN`.execute(one);
        await repository(one, declared).save(note);
        await repository(one, declared).insertMany([{ text: 'a' }, { text: 'b' }]);
        await sql`ROLLBACK`.execute(one);
      });
      expect((await stored.find()).map(({ text }) => text)).toEqual(['first']);
      expect(await stored.save(note)).toEqual(await load(1));
    });
  });

  test('an insert that a savepoint undid cannot reach an equal row that took its key', async () => {
    const { db, load } = await desk(dialect);
    const trx = await (await db.startTransaction().execute()).savepoint('here').execute();
    const within = repository(trx, notes);
    const undone = await within.insert({ id: 7, text: 'same' });
    await trx.rollbackToSavepoint('here').execute();
    await within.insert({ id: 7, text: 'same' });
    await expect(within.save(a.assign(undone, { text: 'lost' }))).rejects.toThrow(MissingRowError);
    await trx.commit().execute();
    expect((await load(7)).text).toBe('same');
  });

  test('an instance that was loaded from a write that was undone must be loaded again', async () => {
    const { db, stored, note } = await desk(dialect);
    await stored.insert({ text: 'other' });
    const trx = await db.startTransaction().execute();
    await repository(trx, notes).save(note);
    const [written, other] = await repository(trx, notes).find((query) => query.orderBy('id'));
    const upserted = await repository(trx, notes).upsert({ id: 1, text: 'again' });
    await trx.rollback().execute();
    await expect(stored.save(upserted)).rejects.toThrow('load it again');
    await expect(stored.save(written as Note)).rejects.toThrow('load it again');
    await stored.save(a.assign(other as Note, { text: 'fine' }));
  });

  test('a removed instance cannot reach the next row with its key, unless the removal was undone', async () => {
    const { db, stored, note } = await desk(dialect);
    const trx = await db.startTransaction().execute();
    await repository(trx, notes).remove(note);
    await trx.rollback().execute();
    await stored.remove(await stored.save(note));
    await stored.insert({ id: 1, text: 'new' });
    await expect(stored.save(a.assign(note, { text: 'old' }))).rejects.toThrow(MissingRowError);
  });

  testIf(dialect === 'postgres')(
    'a transaction that is still open has no outcome, and one that failed is undone',
    async () => {
      const { db, stored, note, load } = await desk(dialect);
      const trx = await db.startTransaction().execute();
      await repository(trx, notes).save(note);
      await expect(stored.save(note)).rejects.toThrow(/no known end; load it again/);
      await sql`SELECT 1 / 0`.execute(trx).catch(() => {});
      await trx
        .commit()
        .execute()
        .catch(() => {});
      expect(await stored.save(note)).toEqual(await load(1));
    },
  );

  testIf(dialect === 'postgres')(
    'a savepoint is noticed in a partitioned table and through a view',
    async () => {
      const { db, run } = await repositoryOf(
        dialect,
        notes,
        'CREATE TABLE notes (id int PRIMARY KEY, text text, version int) PARTITION BY RANGE (id)',
        'CREATE TABLE all_notes PARTITION OF notes DEFAULT',
        'CREATE VIEW seen AS SELECT * FROM notes',
      );
      for (const [id, declared] of [notes, table(Note, { name: 'seen' })].entries()) {
        const trx = await db.startTransaction().execute();
        const note = await repository(trx, declared).insert({ id, text: 'first' });
        const marked = await trx.savepoint('here').execute();
        await repository(marked, declared).save(a.assign(note, { text: 'mine' }));
        await marked.rollbackToSavepoint('here').execute();
        await trx.commit().execute();
        await repository(db, declared).save(note);
      }
      expect(await run('SELECT text FROM notes')).toEqual([{ text: 'mine' }, { text: 'mine' }]);
    },
  );

  // The reference keeps the whole world as plain data, and copies it at each savepoint. For each
  // instance it has what was last loaded or written, which a rollback takes back as it does the rows.
  describe.each([true, false])('against a naive reference; versioned: %s', (counts) => {
    const declared = table(Order, {
      name: 'orders',
      children,
      version: counts ? 'version' : undefined,
    });
    const slot = fc.nat(2);
    const step = fc.oneof(
      {
        weight: 6,
        arbitrary: fc.tuple(fc.constantFrom('note', 'add', 'drop', 'turn', 'raise'), slot),
      },
      { weight: 6, arbitrary: fc.tuple(fc.constant('save'), slot) },
      {
        weight: 5,
        arbitrary: fc.tuple(
          fc.constantFrom('begin', 'begin', 'commit', 'rollback', 'savepoint', 'back', 'release'),
          slot,
        ),
      },
      {
        weight: 2,
        arbitrary: fc.tuple(fc.constantFrom('load', 'other', 'by hand', 'insert'), slot),
      },
    );
    const contentOf = (order: Order) => ({
      note: order.note,
      lines: order.lines.map(({ item, count }) => `${count} ${item}`),
    });
    const same = (left: unknown, right: unknown) => JSON.stringify(left) === JSON.stringify(right);

    test.each([1, 2, 3])('seed %i', async (seed) => {
      const { db, stored, place } = await repositoryOf(dialect, declared);
      const second = connect(place);
      const held: Order[] = await stored.insertMany(['a', 'bc', ''].map(orderOf));
      const stateOf = (order: Order) => ({
        id: order.id as number,
        ...contentOf(order),
        version: order.version,
        writes: 0,
      });
      type State = ReturnType<typeof stateOf>;
      // `writes` counts a row's saves, and `known` is `null` for an instance whose row never was.
      let world = {
        rows: new Map(held.map((order) => [order.id as number, stateOf(order)])),
        known: new Map<Order, State | null>(held.map((order) => [order, stateOf(order)])),
      };
      const copy = () => ({ rows: new Map(world.rows), known: new Map(world.known) });
      const levels: (typeof world)[] = [];
      const outcomes = new Set<string>();
      let trx: Awaited<ReturnType<ReturnType<typeof db.startTransaction>['execute']>> | undefined;
      onTestFinished(async () => {
        await trx?.rollback().execute();
        await second.destroy();
      });

      async function save(order: Order) {
        const known = world.known.get(order);
        const saving = repository(trx ?? db, declared).save(order);
        if (!known) {
          outcomes.add('refused');
          return expect(saving).rejects.toThrow(known === null ? MissingRowError : /load it again/);
        }
        const row = world.rows.get(known.id) as State;
        const { note, lines } = contentOf(order);
        const changes = {
          ...(note === known.note ? {} : { note }),
          ...(same(lines, known.lines) ? {} : { lines }),
        };
        if (same(changes, {})) return saving;
        if (counts && row.version !== known.version) {
          outcomes.add('conflict');
          return expect(saving).rejects.toThrow(ConflictError);
        }
        await saving;
        outcomes.add('saved');
        const version = known.version + Number(counts);
        expect(order.version).toBe(version);
        world.rows.set(known.id, { ...row, ...changes, version, writes: row.writes + 1 });
        world.known.set(order, { ...known, ...changes, version });
      }

      /** An instance is known at each level that has the row as it was loaded. */
      async function load(index: number) {
        const id = world.known.get(held[index] as Order)?.id ?? index + 1;
        if (held.some((one, at) => at !== index && one.id === id)) return;
        const order = (await repository(trx ?? db, declared).get(id)) as Order;
        const row = world.rows.get(id) as State;
        for (const level of [...levels, world]) {
          if (level.rows.get(id)?.writes === row.writes) level.known.set(order, row);
        }
        held[index] = order;
      }

      function end(keeps: boolean, level: number) {
        if (!keeps) world = levels[level] as typeof world;
        levels.length = level;
      }

      for (const [time, [action, index]] of fc.sample(step, { seed, numRuns: 200 }).entries()) {
        const order = held[index] as Order;
        const top = levels.length - 1;
        const row = world.rows.get(order.id as number);
        if (action === 'note') order.note = `mine ${time}`;
        else if (action === 'add')
          order.edit((all) => all.splice(time % 3, 0, new Line({ item: `i${time}` })));
        else if (action === 'drop') order.edit((all) => all.splice(time % 2, 1));
        else if (action === 'turn') order.edit((all) => all.reverse());
        else if (action === 'raise') order.edit((all) => all[0] && all[0].count++);
        else if (action === 'save') await save(order);
        else if (action === 'load') await load(index);
        else if (action === 'insert') {
          const made = await repository(trx ?? db, declared).insert(orderOf('xy'));
          for (const level of levels) level.known.set(made, null);
          world.rows.set(made.id, stateOf(made));
          world.known.set(made, stateOf(made));
          held[index] = made;
        } else if (action === 'by hand' && row) {
          await sql`UPDATE orders SET note = ${`by hand ${time}`} WHERE id = ${row.id}`.execute(
            trx ?? db,
          );
          world.rows.set(row.id, { ...row, note: `by hand ${time}` });
        } else if (action === 'other' && row && !trx) {
          const theirs = repository(second, declared);
          await theirs.save(
            a.assign((await theirs.get(row.id)) as Order, { note: `theirs ${time}` }),
          );
          world.rows.set(row.id, {
            ...row,
            note: `theirs ${time}`,
            version: row.version + Number(counts),
          });
        } else if (action === 'begin' || (action === 'savepoint' && trx)) {
          trx = await (trx ? trx.savepoint(`s${top + 1}`) : db.startTransaction()).execute();
          levels.push(copy());
        } else if (trx && (action === 'commit' || action === 'rollback')) {
          await trx[action]().execute();
          trx = undefined;
          end(action === 'commit', 0);
        } else if (trx && top > 0 && (action === 'back' || action === 'release')) {
          if (action === 'back') await trx.rollbackToSavepoint(`s${top}` as never).execute();
          await trx.releaseSavepoint(`s${top}` as never).execute();
          end(action === 'release', top);
        }
        if (!['save', 'commit', 'rollback', 'back'].includes(action)) continue;
        const found = await repository(trx ?? db, declared).find((query) => query.orderBy('id'));
        const expected = [...world.rows.values()].map((one) => ({ ...one, writes: 0 }));
        expect(found.map(stateOf), `after step ${time}, ${action}`).toEqual(expected);
      }
      expect(outcomes).toContain('saved');
    });
  });
});
