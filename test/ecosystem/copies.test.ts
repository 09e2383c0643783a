// Libraries that spread, clone, redact or freeze what they are given.
import { format, inspect } from 'node:util';
import * as a from 'attrium';
import { produce } from 'immer';
import _ from 'lodash';
import { type LoggerOptions, pino } from 'pino';
import { describe, expect, test } from 'vitest';

const HASH = '5f4dcc3b5aa765d6';

class Address extends a.model(
  { city: a.string(), zip: a.integer({ min: 1000 }) },
  { enumerable: true },
) {}
const fields = {
  name: a.string({ convert: (name) => `${name}!` }),
  hash: a.string({ pattern: /^[\da-f]{16}$/ }),
  age: a.integer({ min: 0 }),
  tags: a.list(a.string()),
  address: Address,
  note: a.string({ optional: true }),
};
const address = { city: 'Oslo', zip: 1234 };
const values = { name: 'Ada', hash: HASH, age: 36, tags: ['admin'], address };
const json = { ...values, name: 'Ada!' };

function logged(user: object, redact: NonNullable<LoggerOptions['redact']>): unknown {
  let line = '';
  pino({ redact }, { write: (text) => (line += text) }).info({ user });
  return JSON.parse(line).user;
}

const Closed = a.model(fields);
const Open = a.model(fields, { enumerable: true });

describe.each([
  ['alone', Open],
  ['from extend', Closed.extend({}, { enumerable: true })],
  ['in a subclass', class extends Open.extend({}) {}],
  ['with slots', Open.extend({}, { slots: true })],
  ['with an invariant', Open.extend({}, { invariants: { mortal: ({ age }) => age < 150 } })],
] as [string, typeof Open][])('enumerable %s', (_name, User) => {
  test('a spread is the attributes and nothing else', () => {
    const user = new User(values);
    const { hash, ...safe } = user;
    expect(inspect(safe, { depth: null })).not.toContain(hash);
    expect(format('%o', safe)).not.toContain(hash);
    expect(inspect(safe, { showHidden: true, showProxy: true, depth: 9 })).not.toContain(hash);
    expect(Reflect.ownKeys({ ...user })).toEqual(Object.keys(values));
    expect({ ...user }).toEqual(a.valuesOf(user));
    expect(Object.assign(user, { ...user, age: 3 }).age).toBe(3);
    expect(() => Object.assign(user, { ...user, age: -1 })).toThrow(a.ValidationError);
  });

  test('deep equality goes by the attributes', () => {
    expect(new User(values)).toStrictEqual(new User(values));
    expect(new User(values)).not.toEqual(new User({ ...values, tags: [] }));
    expect(_.isEqual(new User(values), new User({ ...values, age: 1 }))).toBe(false);
  });

  test('pino redacts at any depth, with text that the field would refuse', () => {
    const user = new User(values);
    expect(logged(user, ['user.hash', 'user.address.zip', 'user.tags[*]'])).toEqual({
      ...json,
      hash: '[Redacted]',
      tags: ['[Redacted]'],
      address: { city: 'Oslo', zip: '[Redacted]' },
    });
    expect(logged(user, { paths: ['*.hash'], remove: true })).toEqual(_.omit(json, 'hash'));
    expect(user.toJSON()).toEqual(json);
  });

  test("lodash's cloneDeep gives an instance of its own, which checks its writes", () => {
    const user = new User(values);
    const clone = _.cloneDeep(user);
    expect(a.equals(clone, user)).toBe(true);
    expect(clone).toStrictEqual(user);
    expect(() => (clone.age = -1)).toThrow(a.ValidationError);
    expect(() => (clone.address.zip = 1)).toThrow(a.ValidationError);
    expect(() => clone.tags.push(1 as never)).toThrow(a.ValidationError);
    clone.tags.push('guest');
    clone.address.city = 'Bergen';
    expect(user.toJSON()).toEqual(json);
  });
});

test('a clone of an enumerable model keeps its kept keys, and stays frozen', () => {
  const Doc = a.model({ id: a.integer() }, { enumerable: true, unknown: 'keep', frozen: true });
  const doc = Doc.parse({ id: 1, extra: true });
  expect(doc).not.toEqual(Doc.parse({ id: 1, extra: false }));
  expect(_.cloneDeep(doc).toJSON()).toEqual({ id: 1, extra: true });
  expect(() => Object.assign(_.cloneDeep(doc), { id: 2 })).toThrow(/frozen/);
  expect(logged(doc, ['user.id'])).toEqual({ id: '[Redacted]' });
});

test('a clone of an enumerable instance that has no values is not checked', () => {
  const Note = a.model({ text: a.string({ optional: true }) }, { enumerable: true });
  expect(Object.assign(_.cloneDeep(new Note()), { text: 1 }).text).toBe(1);
  expect(() => Object.assign(a.copy(new Note()), { text: 1 })).toThrow(a.ValidationError);
});

describe.each([false, true])('with JSON keys of its own, and slots %s', (slots) => {
  const Member = a.model(
    {
      id: a.integer(),
      passwordHash: a.string(),
      homeAddress: Address,
      pin: a.string({ path: 'card.pin' }),
      code: a.string({ path: 'card.code' }),
    },
    { enumerable: true, naming: 'snake_case', slots },
  );
  const given = { id: 1, passwordHash: HASH, homeAddress: address, pin: 'PIN', code: 'CODE' };

  test.each([
    ['user.password_hash', HASH],
    ['user.passwordHash', HASH],
    ['*.password_hash', HASH],
    ['user.home_address.city', 'Oslo'],
    ['user.home_address.*', 'Oslo'],
    ['user.homeAddress.city', 'Oslo'],
    ['user.card.code', 'CODE'],
    ['user.card', 'PIN'],
  ])('pino hides %s, and leaves the instance alone', (path, hidden) => {
    const member = new Member(given);
    const log = logged(member, [path]);
    expect(log).toMatchObject({ id: 1 });
    expect(JSON.stringify(log)).not.toContain(hidden);
    expect(member).toEqual(new Member(given));
  });

  test('pino cannot remove a JSON key, and says so', () => {
    const redact = { paths: ['user.password_hash'], remove: true };
    expect(() => logged(new Member(given), redact)).toThrow(/delete property 'password_hash'/);
  });

  test("lodash's cloneDeep gets no such keys", () => {
    const member = new Member(given);
    expect(Reflect.ownKeys(_.cloneDeep(member))).not.toContain('password_hash');
    expect(_.cloneDeep(member).toJSON()).toEqual(member.toJSON());
  });
});

describe('without enumerable', () => {
  test("lodash's cloneDeep gives an instance of its own, which checks its writes", () => {
    const user = new Closed(values);
    const clone = _.cloneDeep(user);
    expect(clone.toJSON()).toEqual(json);
    expect(() => (clone.age = -1)).toThrow(a.ValidationError);
    clone.tags.push('guest');
    expect(user.toJSON()).toEqual(json);
  });

  test('pino logs nothing that it was to redact', () => {
    // Its copy has no values. Only the accessors without generated code notice that.
    let outcome: unknown;
    try {
      outcome = logged(new Closed(values), ['user.hash']);
    } catch (error) {
      outcome = (error as Error).message;
    }
    expect([{}, 'Model.hash is not set']).toContainEqual(outcome);
  });
});

describe('Immer', () => {
  const Shelf = a.model({ tags: a.list(a.string()), counts: a.dict(a.integer()) });
  const make = () => new Shelf({ tags: ['new'], counts: { new: 1 } });

  test.each(['tags', 'counts'] as const)('cannot freeze %s, and is told what to do', (name) => {
    const shelf = make();
    const state = { page: 1, held: shelf[name] };
    expect(() => produce(state, (draft) => void draft.page++)).toThrow(/snapshot\(instance\)/);
    shelf.tags.push('old');
    shelf.counts.old = 2;
    expect(shelf.toJSON()).toEqual({ tags: ['new', 'old'], counts: { new: 1, old: 2 } });
  });

  test('works on a snapshot or a copy, and leaves an instance alone', () => {
    const shelf = make();
    const state = { shelf, seen: a.snapshot(shelf), tags: [...shelf.tags] };
    const next = produce(state, (draft) => {
      draft.seen.tags.push('seen');
      draft.tags.push('copied');
    });
    expect([next.seen.tags, next.tags]).toEqual([
      ['new', 'seen'],
      ['new', 'copied'],
    ]);
    expect(next.shelf).toBe(shelf);
    expect(shelf.tags).toEqual(['new']);
  });
});
