import * as a from 'attrium';
import { ConflictError, repository, table } from 'attrium/sql';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import { connect } from '../testing/connect.js';
import { inEachDatabase, rejectedIssues, rejection, repositoryOf } from '../testing/databases.js';
import { children, itemsOf, Line, Order, orderOf, orders } from '../testing/orders.js';

const unversioned = table(Order, { name: 'orders', key: 'id', children });
class Note extends a.model({ id: a.integer({ optional: true }), text: a.string() }) {}
const notes = table(Note, { name: 'notes', unique: [['text']] });
const addLine = (order, item) => order.edit((lines) => lines.push(new Line({ item })));

inEachDatabase((dialect) => {
  const postgresTest = testIf(dialect === 'postgres');
  const Bag = a.model({ id: a.integer(), lines: a.list(Line, { minLength: 1 }) });
  const bags = table(Bag, { name: 'bags', children });

  test('of two saves that together break an invariant, the second is refused', async () => {
    const Range = a.model(
      { id: a.integer(), lo: a.integer(), hi: a.integer() },
      { invariants: { ordered: ({ lo, hi }) => lo <= hi } },
    );
    const { stored, load } = await repositoryOf(dialect, table(Range, { name: 'ranges' }));
    const [one, other] = [await stored.insert({ id: 1, lo: 0, hi: 10 }), await load(1)];
    await stored.save(a.assign(one, { lo: 8 }));
    await expect(stored.save(a.assign(other, { hi: 2 }))).rejects.toThrow(ConflictError);
    expect((await load(1)).toJSON()).toEqual({ id: 1, lo: 8, hi: 10 });
  });

  postgresTest(
    'under repeatable read, two writers cannot each drop one of the last two children',
    async () => {
      const declared = table(Bag, {
        name: 'bags',
        children: { lines: { ...children.lines, position: undefined } },
      });
      const { db, stored, load } = await repositoryOf(dialect, declared);
      await stored.insert({ id: 1, ...orderOf('ab') });
      const trx = await db.startTransaction().setIsolationLevel('repeatable read').execute();
      const [mine, theirs] = [await repository(trx, declared).get(1), await load(1)];
      theirs.lines.pop();
      await stored.save(theirs);
      mine.lines.shift();
      const error = await rejection(repository(trx, declared).save(mine));
      await trx.commit().execute();
      expect([error.name, error.code, itemsOf(await load(1))]).toEqual([
        'ConflictError',
        '40001',
        'a',
      ]);
    },
  );

  test('two writers who drop different children both stand, or the second has a conflict', async () => {
    const { stored, load } = await repositoryOf(dialect, bags);
    const [one, other] = [await stored.insert({ id: 1, ...orderOf('abc') }), await load(1)];
    one.lines.pop();
    await stored.save(one);
    other.lines.shift();
    await expect(stored.save(other)).rejects.toThrow(ConflictError);
    expect(itemsOf(await load(1))).toBe('ab');
  });

  test('writes that run at once inside a raw BEGIN are rolled back with it', async () => {
    const { db, stored } = await repositoryOf(dialect, orders);
    await db.connection().execute(async (one) => {
      await sql`BEGIN`.execute(one);
      await Promise.all(
        ['ab', 'cd'].map((items) => repository(one, orders).insert(orderOf(items))),
      );
      await sql`ROLLBACK`.execute(one);
    });
    expect(await stored.count()).toBe(0);
  });

  test('an instance has a baseline for each table', async () => {
    const { db, stored, load } = await repositoryOf(dialect, bags);
    const old = { lines: { ...children.lines, table: table(Line, { name: 'old_lines' }) } };
    const archive = repository(db, table(Bag, { name: 'archive', children: old }));
    await archive.createTable();
    const theirs = await stored.insert({ id: 1, ...orderOf('a') });
    const mine = await load(1);
    theirs.lines.push(new Line({ item: 'b' }));
    await stored.save(theirs);
    await archive.insert(mine);
    mine.lines[0].item = 'x';
    await stored.save(mine);
    await archive.save(mine);
    expect([itemsOf(await load(1)), itemsOf(await archive.get(1))]).toEqual(['xb', 'x']);
  });

  test.each(['insert', 'upsert'])(
    'the key from an %s that was rolled back is dropped',
    async (first) => {
      for (const second of ['insert', 'upsert']) {
        const { db, stored } = await repositoryOf(dialect, unversioned);
        const undone = new Order(orderOf('a'));
        const trx = await db.startTransaction().execute();
        await repository(trx, unversioned)[first](undone);
        await trx.rollback().execute();
        await stored.insert(orderOf('b'));
        await stored[second](undone);
        expect((await stored.find()).map(itemsOf).sort()).toEqual(['a', 'b']);
      }
    },
  );

  postgresTest('a new child is stored once, when two transactions save it at once', async () => {
    const { db, stored, load } = await repositoryOf(dialect, unversioned);
    const order = addLine(await stored.insert(orderOf('a')), 'b');
    const both = [await db.startTransaction().execute(), await db.startTransaction().execute()];
    const results = await Promise.allSettled(
      both.map((trx) =>
        repository(trx, unversioned)
          .save(order)
          .finally(() => trx.commit().execute()),
      ),
    );
    expect(results.flatMap(({ reason }) => reason?.name ?? [])).toEqual(['ConflictError']);
    expect(itemsOf(await load(1))).toBe('ab');
  });

  test('a new child is stored once, when the reply to COMMIT is lost', async () => {
    const { place, load } = await repositoryOf(dialect, bags);
    let isLossy = false;
    const db = connect(place, (text) => {
      if (isLossy && text === 'commit') {
        isLossy = false;
        throw new Error('the connection was lost');
      }
    });
    onTestFinished(() => db.destroy());
    const stored = repository(db, bags);
    const bag = await stored.insert({ id: 1, ...orderOf('a') });
    bag.lines.push(new Line({ item: 'b' }));
    isLossy = true;
    await rejection(stored.save(bag));
    await expect(stored.save(bag)).rejects.toThrow(ConflictError);
    expect(itemsOf(await load(1))).toBe('ab');
  });

  test('a transaction goes on after a unique issue', async () => {
    const { db, stored } = await repositoryOf(dialect, notes);
    await db.transaction().execute(async (trx) => {
      await repository(trx, notes).insert({ text: 'a' });
      expect(await rejectedIssues(repository(trx, notes).insert({ text: 'a' }))).toEqual([
        'text unique',
      ]);
      await repository(trx, notes).insert({ text: 'b' });
    });
    expect(await stored.count()).toBe(2);
  });

  test('an instance from a row of a write that was undone must be loaded again', async () => {
    const { db, stored } = await repositoryOf(dialect, notes);
    const note = await stored.insert({ text: 'a' });
    const trx = await db.startTransaction().execute();
    await repository(trx, notes).save(a.assign(note, { text: 'b' }));
    const made = repository(trx, notes).fromRow(
      await trx.selectFrom('notes').selectAll().executeTakeFirst(),
    );
    await trx.rollback().execute();
    await expect(stored.save(made)).rejects.toThrow('load it again');
  });

  test("a duplicate key and a row that is held are issues, which keep the driver's code", async () => {
    const { db, stored } = await repositoryOf(dialect, notes);
    const Pin = a.model({ id: a.integer(), noteId: a.integer() });
    const pins = repository(
      db,
      table(Pin, { name: 'pins', columns: { noteId: { references: notes } } }),
    );
    await pins.createTable();
    const note = await stored.insert({ text: 'a' });
    await pins.insert({ id: 1, noteId: note.id });
    for (const [code, write] of [
      ['unique', () => stored.insert({ id: note.id, text: 'b' })],
      ['reference', () => stored.remove(note)],
    ]) {
      const error = await rejection(write());
      expect(error.issues).toMatchObject([{ path: ['id'], code }]);
      expect(error.code).toMatch(/^(23|SQLITE_CONSTRAINT)/);
      expect(error.cause.code).toBe(error.code);
    }
  });

  postgresTest('unique is an issue in a partitioned table too', async () => {
    const { stored } = await repositoryOf(
      dialect,
      notes,
      'CREATE TABLE notes (id serial, text text UNIQUE) PARTITION BY LIST (text)',
      'CREATE TABLE all_notes PARTITION OF notes DEFAULT',
    );
    await stored.insert({ text: 'a' });
    expect(await rejectedIssues(stored.insert({ text: 'a' }))).toEqual(['text unique']);
  });

  test('what the database gives is no step of a history', async () => {
    const { stored, load } = await repositoryOf(dialect, orders);
    const order = await stored.insert(orderOf('a'));
    const steps = a.history(order);
    await stored.save(addLine(order, 'b'));
    steps.undo();
    await stored.save(order);
    expect([steps.canUndo, order.version, itemsOf(await load(1))]).toEqual([false, 2, 'a']);
  });

  test.each([orders, unversioned])(
    'an instance that was restored from a newer one saves what it holds: %#',
    async (declared) => {
      const { stored, load } = await repositoryOf(dialect, declared);
      const mine = await stored.insert(orderOf('a'));
      await stored.save(addLine(a.assign(await load(1), { note: 'theirs' }), 'b'));
      a.restore(mine, await load(1));
      await stored.save(a.assign(mine, { note: '' }));
      expect([(await load(1)).note, itemsOf(await load(1))]).toEqual(['', 'ab']);
    },
  );
});
