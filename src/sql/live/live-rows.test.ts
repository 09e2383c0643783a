import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { inspect } from 'node:util';
import * as a from 'attrium';
import { bbox, geometry } from 'attrium/geo';
import { aesGcm, secret } from 'attrium/secret';
import {
  InvalidRowError,
  liveRows,
  MissingRowError,
  type SqliteDatabase,
  type Table,
  table,
} from 'attrium/sql';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { errorOf, issuesOf } from '../../../test/support/refusal.js';
import { scratchFolder } from '../testing/databases.js';

interface Database extends SqliteDatabase {
  exec(sql: string): void;
  prepare(sql: string): { all(): Record<string, unknown>[] };
  close(): void;
}

const require = createRequire(import.meta.url);
const DRIVERS: Record<string, () => new (file: string) => Database> = {
  'better-sqlite3': () => require('better-sqlite3'),
  'node:sqlite': () => require('node:sqlite').DatabaseSync,
};

function isWanted(driver: string) {
  const only = process.env.ATTRIUM_TEST_SQLITE;
  return only ? driver === only : !driver.startsWith('node:') || isBuiltin(driver);
}

class Owner extends a.model({ name: a.string() }) {}

class Range extends a.model(
  {
    id: a.integer({ optional: true }),
    lo: a.integer({ default: 1 }),
    hi: a.integer({ default: 2, max: 100 }),
    label: a.string({ optional: true, pattern: /^\w/ }),
    owners: a.list(Owner, { default: () => [{ name: 'a' }] }),
  },
  { invariants: { ordered: (range) => range.lo < range.hi } },
) {
  #unit = 'cm';
  get width() {
    return `${this.hi - this.lo} ${this.#unit}`;
  }
}

const ranges = table(Range, { name: 'ranges', columns: { label: 'the "label"' } });
const id = a.integer();

test('liveRows needs a database', () => {
  expect(() => liveRows({} as never, ranges)).toThrow('expected a database of better-sqlite3');
});

for (const [driver, load] of Object.entries(DRIVERS).filter(([name]) => isWanted(name))) {
  /** Two connections to a new file, with the table made. */
  function open<Of extends Table>(declared: Of) {
    const file = join(scratchFolder(), 'live.sqlite');
    const [db, other] = [new (load())(file), new (load())(file)] as [Database, Database];
    onTestFinished(() => {
      db.close();
      other.close();
    });
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF');
    other.exec('PRAGMA busy_timeout = 0');
    db.exec(declared.createSql('sqlite'));
    /** Columns of every row, as the other connection sees them. */
    const seen = (columns: string) =>
      other.prepare(`SELECT ${columns} FROM "${declared.name}"`).all().flatMap(Object.values);
    return { db, other, seen, rows: liveRows(db, declared) };
  }

  describe(`live rows on ${driver}`, () => {
    test('a live row is an instance of the class, and reads what others have written', () => {
      const { rows, other } = open(ranges);
      const range = rows.insert({ lo: 3, hi: 5 });
      expect(range).toBeInstanceOf(Range);
      expect([range.id, range.label, range.width]).toEqual([1, undefined, '2 cm']);
      other.exec('UPDATE ranges SET hi = 9');
      expect([range.width, rows.get(1)?.hi, rows.get(2)]).toEqual(['6 cm', 9, undefined]);
    });

    test('an assignment is a checked UPDATE', () => {
      const { rows, seen } = open(ranges);
      const range = rows.insert(new Range());
      range.hi = 7;
      range.label = 'x';
      expect(issuesOf(() => (range.hi = 101))).toEqual(['hi max']);
      expect(issuesOf(() => (range.label = 'a\0'))).toEqual(['label format']);
      expect(seen('hi, "the ""label"""')).toEqual([7, 'x']);
      a.unset(range, 'label');
      expect(seen('"the ""label"""')).toEqual([null]);
      expect(() => (range.id = 2)).toThrow('Range.id is the key of a live row');
      expect(issuesOf(() => rows.insert({ lo: 5 }))).toEqual(['invariant']);
    });

    test('invariants see the row as it is now', () => {
      const { rows, other, seen } = open(ranges);
      const range = rows.insert({ hi: 50 });
      other.exec('UPDATE ranges SET hi = 5');
      expect(issuesOf(() => (range.lo = 10))).toEqual(['invariant']);
      expect(seen('lo, hi')).toEqual([1, 5]);
    });

    test('assign is all or nothing', () => {
      const { rows, seen } = open(ranges);
      const range = a.assign(rows.insert({}), { lo: 5, hi: 9 });
      expect(issuesOf(() => a.assign(range, { lo: 7, hi: 6 }))).toEqual(['invariant']);
      expect(issuesOf(() => a.assign(range, { lo: 6, label: 'a\0' }))).toEqual(['label format']);
      expect(seen('lo, hi')).toEqual([5, 9]);
    });

    test('mergePatch and kept write to the row, and a computed attribute reads from it', () => {
      const Shop = a
        .model({ id, owner: Owner, stock: a.dict(a.integer()) }, { unknown: 'keep' })
        .extend({ sign: a.computed(a.string(), ({ owner }) => `${owner.name}'s`) });
      const { rows, seen } = open(table(Shop, { name: 'shops' }));
      const shop = rows.insert({ id: 1, owner: { name: 'a' }, stock: { x: 1, y: 2 } });
      a.mergePatch(shop, { owner: { name: 'b' }, stock: { x: null }, note: 1 });
      a.kept(shop).other = 2;
      expect(seen('*')).toEqual([1, '{"name":"b"}', '{"y":2}', '{"note":1,"other":2}']);
      expect(new (a.pick(Shop, ['sign']))(shop).toJSON()).toEqual({ sign: "b's" });
    });

    test('a transaction covers rows, inserts, removals and plain instances', () => {
      const { rows, seen } = open(ranges);
      const [kept, dropped, plain] = [rows.insert({}), rows.insert({}), new Range()];
      let added = kept;
      const change = () => {
        kept.hi = plain.hi = 8;
        rows.remove(dropped);
        added = rows.insert({ hi: 3 });
        expect(seen('hi')).toEqual([2, 2]);
      };
      const failing = () => a.transaction(() => [change(), (plain.lo = 9)]);
      expect(issuesOf(failing)).toEqual(['invariant']);
      expect([seen('hi'), plain.hi]).toEqual([[2, 2], 2]);
      const undone = added;
      a.transaction(change);
      expect([seen('hi'), added.id]).toEqual([[8, 3], undone.id]);
      expect(() => undone.hi).toThrow(MissingRowError);
    });

    test('a transaction holds the write lock from its first read', () => {
      const { rows, other } = open(ranges);
      const range = rows.insert({});
      a.transaction(() => {
        const { hi } = range;
        expect(() => other.exec('UPDATE ranges SET hi = 50')).toThrow('locked');
        range.hi = hi + 1;
      });
      other.exec('UPDATE ranges SET hi = hi + 1');
      expect(range.hi).toBe(4);
    });

    test('nested transactions undo on live rows what they undo on plain instances', () => {
      type Step = { name: 'lo' | 'hi'; value: number } | { steps: Step[]; fails: boolean };
      const { step } = fc.letrec<{ step: Step }>((tie) => ({
        step: fc.oneof(
          { maxDepth: 4 },
          fc.record({ name: fc.constantFrom('lo', 'hi'), value: fc.nat(110) }),
          fc.record({ steps: fc.array(tie('step'), { maxLength: 4 }), fails: fc.boolean() }),
        ),
      }));
      function play(range: Range, one: Step, states: unknown[]) {
        try {
          if ('name' in one) range[one.name] = one.value;
          else {
            a.transaction(() => {
              for (const inner of one.steps) play(range, inner, states);
              if (one.fails) throw new RangeError('planned');
            });
          }
        } catch (error) {
          states.push((error as Error).name);
        }
        if ('steps' in one) states.push([range.lo, range.hi]);
        return states;
      }
      const { rows, seen } = open(ranges);
      const [live, plain] = [rows.insert({}), new Range()];
      for (const one of fc.sample(step, { seed: 6, numRuns: 1000 })) {
        expect(play(live, one, [])).toEqual(play(plain, one, []));
        expect(seen('lo, hi')).toEqual([plain.lo, plain.hi]);
      }
    });

    test("writes join the driver's own transaction", () => {
      const { rows, db, seen } = open(ranges);
      const range = rows.insert({});
      db.exec('BEGIN');
      range.hi = 9;
      expect(issuesOf(() => (range.lo = 10))).toEqual(['invariant']);
      expect([range.lo, range.hi]).toEqual([1, 9]);
      db.exec('ROLLBACK');
      expect(seen('lo, hi')).toEqual([1, 2]);
    });

    test('a commit that the database refuses undoes plain instances too', () => {
      const Link = a.model({ id, next: id });
      const { rows, db, seen } = open(table(Link, { name: 'links' }));
      db.exec(`DROP TABLE links; PRAGMA foreign_keys = ON; CREATE TABLE links
        (id INTEGER PRIMARY KEY, next INTEGER REFERENCES links DEFERRABLE INITIALLY DEFERRED)`);
      const [live, plain] = [rows.insert({ id: 1, next: 1 }), new Link({ id: 1, next: 1 })];
      expect(() => a.transaction(() => (plain.next = live.next = 7))).toThrow('FOREIGN KEY');
      expect([live.next, plain.next, seen('next')]).toEqual([1, 1, [1]]);
    });

    test('once SQLite has rolled back by itself, the rest is not written alone', () => {
      const { rows, db, seen } = open(ranges);
      const range = rows.insert({});
      db.exec(`CREATE TRIGGER veto BEFORE UPDATE ON ranges WHEN new.hi = 13
        BEGIN SELECT RAISE(ROLLBACK, 'unlucky'); END`);
      const change = () => {
        range.lo = 0;
        expect(() => (range.hi = 13)).toThrow('unlucky');
        range.hi = 14;
      };
      expect(() => a.transaction(change)).toThrow('rolled this transaction back');
      range.hi = 3;
      expect(seen('lo, hi')).toEqual([1, 3]);
    });

    test('a list or a nested model is assigned, and never changed in place', () => {
      const { rows, seen } = open(ranges);
      const range = rows.insert({});
      const { owners } = range;
      const message = 'Range.owners is stored elsewhere and cannot be changed in place';
      expect(() => owners.push(new Owner({ name: 'b' }))).toThrow(message);
      expect(() => Object.assign(owners[0] ?? {}, { name: 'b' })).toThrow(message);
      expect(owners.map(({ name }) => name)).toEqual(['a']);
      range.owners = [...owners, new Owner({ name: 'b' })];
      expect(seen('owners')).toEqual(['[{"name":"a"},{"name":"b"}]']);
    });

    test('toJSON, copy, equals, snapshot, cached and the console see the present row', () => {
      const Wide = Range.extend({ double: a.cached((range) => range.hi * 2) });
      const { rows, other } = open(table(Wide, { name: 'ranges' }));
      const range = rows.insert({});
      expect([range.double, a.snapshot(range).hi]).toEqual([4, 2]);
      other.exec('UPDATE ranges SET hi = 5');
      const plain = new Wide({ id: 1, hi: 5 });
      expect([range.double, a.snapshot(range)]).toEqual([10, a.snapshot(plain)]);
      expect([range.toJSON(), inspect(range)]).toEqual([plain.toJSON(), inspect(plain)]);
      expect([a.equals(range, plain), a.equals(plain, range)]).toEqual([true, true]);
      const copied = a.copy(range);
      expect(copied).toStrictEqual(plain);
      copied.owners.pop();
      expect([a.equals(range, copied), range.owners.length]).toEqual([false, 1]);
    });

    test('watchers and parents hear of writes through the instance', () => {
      const Plain = a.model({ id, count: id });
      const { rows, seen } = open(table(Plain, { name: 't' }));
      const row = rows.insert({ id: 1, count: 1 });
      const Parent = a.model({ row: Plain }, { invariants: { low: (it) => it.row.count < 5 } });
      const parent = new Parent({ row });
      const heard: unknown[] = [];
      a.watch(row, (changes) => heard.push(changes, seen('count')));
      row.count = 2;
      row.count = 2;
      expect(issuesOf(() => (parent.row.count = 5))).toEqual(['invariant']);
      expect([heard, row.count]).toEqual([[[{ path: ['count'], from: 1, to: 2 }], [2]], 2]);
    });

    test('without invariants, writes are still checked, undone and seen by wrappers', () => {
      const entries: string[] = [];
      class Plain extends a.model({
        id,
        count: a.integer({ min: 0 }),
        note: a.logged(a.string(), ({ action }) => entries.push(action)),
      }) {}
      const { rows, seen } = open(table(Plain, { name: 't' }));
      const row = rows.insert({ id: 1, count: 1, note: 'a' } as never);
      row.count = 2;
      row.note = 'b';
      expect(issuesOf(() => (row.count = -1))).toEqual(['count min']);
      const failing = () => a.transaction(() => [(row.count = 3), (row.count = -1)]);
      expect(issuesOf(failing)).toEqual(['count min']);
      expect([seen('count, note'), entries]).toEqual([[2, 'b'], ['set']]);
    });

    test('a row that is gone gives a clear error', () => {
      const { rows } = open(ranges);
      const range = rows.insert({});
      expect([rows.remove(1), rows.remove(range)]).toEqual([true, false]);
      rows.insert({});
      expect(() => range.hi).toThrow('ranges[id = 1]: no such row');
      expect(() => (range.hi = 5)).toThrow(MissingRowError);
      expect(range.id).toBe(1);
    });

    test('a bad value names table, key and column, and an assignment mends it', () => {
      const { rows, other } = open(ranges);
      const range = rows.insert({});
      other.exec(`UPDATE ranges SET "the ""label""" = ' '`);
      for (const read of [() => range.label, () => rows.get(1)]) {
        expect(errorOf(read)).toBeInstanceOf(InvalidRowError);
        expect(errorOf(read).message).toContain('ranges[id = 1]["the \\"label\\""]: expected text');
      }
      range.label = 'mended';
      expect(rows.get(1)?.label).toBe('mended');
    });

    test('9007199254740993 is exact in bigint, and refused by integer', () => {
      const Big = a.model({ id: a.bigint(), exact: a.bigint(), safe: id });
      const { rows, other } = open(table(Big, { name: 't' }));
      const row = rows.insert({ id: 9007199254740993n, exact: 0n, safe: 0 });
      other.exec('UPDATE t SET exact = id, safe = id');
      expect(row.exact).toBe(9007199254740993n);
      expect(() => row.safe).toThrow('expected a safe integer, got 9007199254740993');
    });

    test('the version cannot be assigned, or a stale save would get through', () => {
      const Count = a.model({ id: a.integer(), n: a.integer(), version: a.integer() });
      const { rows } = open(table(Count, { name: 't', version: 'version' }));
      const row = rows.insert({ id: 1, n: 0, version: 0 });
      expect(() => a.assign(row, { n: 1, version: 0 })).toThrow('is the version of a live row');
      expect(row.toJSON()).toEqual({ id: 1, n: 0, version: 0 });
    });

    test('a value that would be read as another is not written', () => {
      const cents = a.integer({ optional: true, convert: (euros: number) => euros * 100 });
      const { rows } = open(table(a.model({ id: a.integer(), cents }), { name: 't' }));
      const row = rows.insert({ id: 1 });
      expect(() => (row.cents = 5)).toThrow('would not load as the same value');
      expect(row.cents).toBeUndefined();
    });

    test('each type of column is read and written, and the version counts the writes', () => {
      const cipher = aesGcm({ keys: { k: new Uint8Array(32) }, current: 'k' });
      const All = a.model(
        {
          day: a.date(),
          code: a.string(),
          on: a.boolean({ path: 'state.on' }),
          at: a.datetime({ nullable: true }),
          ratio: a.number(),
          token: secret(a.string(), { cipher }),
          version: a.integer({ default: 0 }),
        },
        { unknown: 'keep', slots: true },
      );
      const { rows } = open(table(All, { name: 't', key: ['day', 'code'], version: 'version' }));
      const key = { day: '2024-01-02', code: 'x' };
      const state = { on: true, more: [1] };
      const row = rows.insert(All.parse({ ...key, state, at: null, ratio: 2, token: 'a' }));
      expect([row.on, row.at, row.ratio, row.token.reveal()]).toEqual([true, null, 2, 'a']);
      a.assign(row, { on: false, at: new Date(5), ratio: 0.1, token: 'b' });
      expect([row.at, row.token.reveal(), row.version]).toEqual([new Date(5), 'b', 4]);
      expect(rows.get(key)?.toJSON()).toMatchObject({ state: { on: false, more: [1] } });
    });

    test('once, frozen, enumerable and a follower keep their meaning', () => {
      const Place = a.model(
        {
          id,
          code: a.string({ optional: true, once: true }),
          shape: geometry({ bbox: 'box', optional: true }),
          box: bbox({ optional: true }),
        },
        { enumerable: true },
      );
      const { rows, other, db } = open(table(Place, { name: 't' }));
      const place = rows.insert({ id: 1 });
      other.exec("UPDATE t SET code = 'first'");
      expect(issuesOf(() => (place.code = 'second'))).toEqual(['code once']);
      place.shape = { type: 'Point', coordinates: [1, 2] };
      expect({ ...place }).toMatchObject({ code: 'first', box: [1, 2, 1, 2] });
      const frozen = liveRows(db, table(Place.extend({}, { frozen: true }), { name: 't' })).get(1);
      expect(issuesOf(() => Object.assign(frozen ?? {}, { box: undefined }))).toEqual([
        'box frozen',
      ]);
    });
  });
}
