import { inspect } from 'node:util';
import * as a from 'attrium';
import { bbox, geometry } from 'attrium/geo';
import { secret } from 'attrium/secret';
import { describe, expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const SEEN = '2020-01-02T03:04:05.1234567Z';

class Address extends a.model({ city: a.string() }) {}

class User extends a.model(
  {
    id: a.integer({ min: 1 }),
    name: a.string({ minLength: 1, path: 'profile.full_name' }),
    hash: a.string({ convert: (password) => `#${password}` }),
    token: secret(a.string(), { optional: true }),
    seen: a.datetime({ optional: true }),
    role: a.oneOf(['user', 'admin'], { default: 'user' }),
    nick: a.string({ fallback: (self) => self.name }),
    homes: a.list(Address, { default: [] }),
  },
  { unknown: 'reject', invariants: { 'no root': (self) => self.name !== 'root' } },
) {
  greet() {
    return `Hello ${this.name}`;
  }
}

const user = () =>
  new User({ id: 1, name: 'Ann', hash: 'pw', token: 't', seen: SEEN, homes: [{ city: 'Oslo' }] });

describe('pick and omit', () => {
  test('keep the rules, JSON names and options, but no method or invariant', () => {
    const Summary = a.pick(User, ['name', 'id']);
    const summary = Summary.parse({ id: 1, profile: { full_name: 'root' } });
    expect(JSON.stringify(summary)).toBe('{"id":1,"profile":{"full_name":"root"}}');
    expect(summary).not.toBeInstanceOf(User);
    expect('greet' in summary).toBe(false);
    expect(issuesOf(() => Summary.parse({ id: 0, profile: {}, hash: 'x' }))).toEqual([
      'id min',
      'profile.full_name required',
      'hash unknown',
    ]);
    const Frozen = a.pick(a.model({ n: a.number() }, { frozen: true }), ['n']);
    expect(issuesOf(() => a.assign(new Frozen({ n: 1 }), { n: 2 }))).toEqual(['n frozen']);
  });

  test('keep the naming of the source, and pass it on', () => {
    const Row = a
      .model({ rowId: a.integer(), zipCode: a.string() }, { naming: 'snake_case' })
      .extend({ nextId: a.computed(a.integer(), ({ rowId }) => rowId + 1) });
    const row = Row.parse({ row_id: 1, zip_code: 'Z' });
    expect(a.omit(Row, ['zipCode']).parse(row).toJSON()).toEqual({ row_id: 1, next_id: 2 });
    expect(a.pick(Row, ['nextId']).parse(row).toJSON()).toEqual({ next_id: 2 });
    const Changes = a.partial(Row).extend({ madeBy: a.string() });
    expect(Changes.parse({ zip_code: 'Y', made_by: 'me' }).zipCode).toBe('Y');
    expect(a.mergePatch(row, { zip_code: 'X' }, { only: ['zipCode'] }).zipCode).toBe('X');
  });

  test('keep no unknown keys', () => {
    const Open = a.model({ n: a.number() }, { unknown: 'keep' });
    const data = { n: 1, other: 2 };
    expect(a.omit(Open, []).parse(data).toJSON()).toEqual({ n: 1 });
    expect(a.omit(Open, []).parse(Open.parse(data)).toJSON()).toEqual({ n: 1 });
  });

  test('copy values from the source as they are stored', () => {
    const original = user();
    const Copy = a.omit(User, ['id']);
    for (const made of [new Copy(original), Copy.parse(original)]) {
      expect(made.hash).toBe('#pw');
      expect(made.token.reveal()).toBe('t');
      expect(made.toJSON().seen).toBe(SEEN);
      expect('nick' in made.toJSON()).toBe(false);
      made.homes[0].city = 'Rome';
      made.homes.push({ city: 'Bern' });
    }
    expect(original.toJSON().homes).toEqual([{ city: 'Oslo' }]);
  });

  test('read a field that a subclass has declared again by their own rules', () => {
    const Loose = User.extend({
      id: a.integer(),
      seen: a.datetime(),
      homes: a.list(Address),
    });
    const Copy = a.pick(User, ['id', 'seen', 'homes']);
    const loose = new Loose({ id: 0, name: 'A', hash: '', seen: SEEN, homes: [{ city: 'Oslo' }] });
    expect(issuesOf(() => new Copy(loose))).toEqual(['id min']);
    loose.id = 1;
    expect(new Copy(loose).toJSON().seen).toBe(SEEN);
    expect(new Copy(loose).homes[0]).not.toBe(loose.homes[0]);
  });

  test('give the source its values back, with its defaults and invariants', () => {
    const SignUp = a.pick(User, ['id', 'name', 'hash']);
    const made = new User(new SignUp({ id: 2, name: 'Bo', hash: 'pw' }));
    expect([made.hash, made.role]).toEqual(['#pw', 'user']);
    expect(issuesOf(() => new User(new SignUp({ id: 2, name: 'root', hash: '' })))).toEqual([
      'invariant',
    ]);
    expect(issuesOf(() => new User(new (a.partial(SignUp))({ id: 2, hash: '' })))).toEqual([
      'name required',
    ]);
  });

  test('inside a value, take their source but no other model', () => {
    const [Id, Named] = [a.pick(User, ['id']), a.pick(a.omit(User, ['hash']), ['id', 'name'])];
    const Box = a.model({ named: Named, either: a.union([Id, Named]) });
    const named = new Named(user());
    expect(new Box({ named: user(), either: named }).either).toBe(named);
    expect(issuesOf(() => new Box({ named: new Address({ city: '' }), either: named }))).toEqual([
      'named type',
    ]);
  });

  test('let a leader go without its follower', () => {
    const Place = a.model({ shape: geometry({ bbox: 'box' }), box: bbox() });
    const point = (x) => ({ type: 'Point', coordinates: [x, 2] });
    const bare = new (a.omit(Place, ['box']))(new Place({ shape: point(1) }));
    bare.shape = point(3);
    expect(bare.toJSON()).toEqual({ shape: point(3) });
    expect(new Place(bare).box).toEqual([3, 2, 3, 2]);
    const both = new (a.omit(Place, []))({ shape: point(1) });
    both.shape = point(4);
    expect(both.box).toEqual([4, 2, 4, 2]);
  });

  test('refuse a wrong argument', () => {
    expect(() => a.omit(User, ['hsah'])).toThrow(
      'omit: User has no field hsah; did you mean hash?',
    );
    expect(() => a.pick(User, { id: true })).toThrow('pick: expected an array of attribute names');
    expect(() => a.omit(User)).toThrow('omit: expected an array of attribute names');
    expect(() => a.partial(user())).toThrow('partial: expected a model');
  });
});

describe('partial', () => {
  const Changes = a.partial(User);

  test('has no default or fallback, and keeps the rules', () => {
    const empty = Changes.parse({});
    expect([empty.toJSON(), empty.role, empty.nick]).toEqual([{}, undefined, undefined]);
    expect(issuesOf(() => Changes.parse({ id: 0, role: null }))).toEqual(['id min', 'role oneOf']);
    expect(issuesOf(() => new User({}))).toHaveLength(3);
  });

  test('loosens only the named fields', () => {
    const Draft = a.partial(User, ['id', 'role']);
    expect(issuesOf(() => new Draft({}))).toEqual(['name required', 'hash required']);
    expect(new Draft({ name: 'A', hash: '' }).homes).toEqual([]);
  });

  test('takes a key that a form lacks as no value', () => {
    const Form = a.model({ on: a.boolean(), tags: a.list(a.string()), home: Address });
    expect(a.partial(Form).parseText(new FormData()).toJSON()).toEqual({});
  });

  test('is assigned as far as it is set, and as it is stored', () => {
    const one = a.assign(user(), { role: 'admin' });
    const changes = Changes.parse({ hash: 'new', token: 'u', homes: [{ city: 'Rome' }] });
    a.assign(one, changes);
    changes.homes[0].city = 'Bern';
    expect([one.role, one.hash, one.token.reveal()]).toEqual(['admin', '#new', 'u']);
    expect(one.toJSON()).toMatchObject({ seen: SEEN, homes: [{ city: 'Rome' }] });
    expect(a.copy(one, new Changes({ hash: 'x' })).hash).toBe('#x');
    expect(issuesOf(() => a.assign(one, new Changes({ id: 5, name: 'root' })))).toEqual([
      'invariant',
    ]);
    expect(issuesOf(() => a.assign(one, new Address({ city: '' })))).toEqual(['city unknown']);
    expect(issuesOf(() => a.assign(one, { ...changes }))).toEqual(['type']);
    expect(one.id).toBe(1);
  });

  test('is assigned through a setter that overrides a field, with one convert', () => {
    const seen = [];
    class Audited extends User {
      get hash() {
        return super.hash;
      }
      set hash(value) {
        seen.push(value);
        super.hash = value;
      }
    }
    const one = a.assign(new Audited({ id: 1, name: 'A', hash: '' }), new Changes({ hash: 'x' }));
    expect([one.hash, seen]).toEqual(['#x', ['#x']]);
  });
});

test('a secret is not revealed if its authorize reads a field that is left out', () => {
  const Account = a.model({ locked: a.boolean() }).extend({
    token: secret(a.string(), { authorize: (account) => !account.locked }),
  });
  const account = new Account({ locked: false, token: 't' });
  expect(new (a.omit(Account, []))(account).token.reveal()).toBe('t');
  const { token } = new (a.omit(Account, ['locked']))(account);
  expect(() => token.reveal()).toThrow(/token reads locked, which is left out/);
});

describe('what is left out', () => {
  const Account = a.model({ name: a.string(), hash: a.string() }).extend({
    size: a.computed(a.integer(), (self) => self.name.length),
  });
  const Public = a.omit(Account, ['hash']);

  test('stays behind when assign and copy take an instance of the source', () => {
    const source = new Account({ name: 'Anna', hash: 'H' });
    for (const Shape of [Public, a.pick(Account, ['name', 'size']), a.partial(Public).extend({})]) {
      for (const change of [a.assign, a.copy]) {
        const changed = change(new Shape(new Account({ name: 'Bo', hash: 'x' })), source);
        expect(changed.toJSON()).toEqual(new Shape(source).toJSON());
      }
    }
    const stranger = new (a.model({ hash: a.string() }))({ hash: 'H' });
    expect(issuesOf(() => a.assign(new Public(source), stranger))).toEqual(['hash unknown']);
  });

  test('is not quoted from text that comes in place of the object', () => {
    const text = '{"hash":"HASH"}';
    for (const Shape of [Public, a.pick(Account, ['name']), class extends a.partial(Public) {}]) {
      const attempts = [
        () => Shape.parse(text),
        () => a.assign(new Shape({ name: 'Bo' }), text),
        () => a.parse(a.list(Shape), text),
        () => a.parse(a.union([a.ref(() => Shape), a.number()]), text),
        () => a.model({ one: Shape }).parse({ one: text }),
      ];
      for (const attempt of attempts) {
        expect(inspect(errorOf(attempt), { depth: null })).not.toContain('HASH');
      }
    }
  });

  test('makes a fallback that reads it throw, and no output show a value', () => {
    const Letter = a.model({
      first: a.string(),
      last: a.string(),
      greeting: a.string({ fallback: (self) => `Dear ${self.first}` }),
      sign: a.string({ fallback: (self) => self.last.toUpperCase() }),
    });
    const letter = new (a.omit(Letter, ['first']))(new Letter({ first: 'Ann', last: 'Lee' }));
    expect(() => letter.greeting).toThrow('greeting reads first, which is left out: keep first');
    expect(a.snapshot(letter)).toEqual({ last: 'Lee', sign: 'LEE' });
    expect(a.copy(letter).toJSON()).toEqual({ last: 'Lee' });
    expect(inspect(letter)).toBe("Model { last: 'Lee' }");
    letter.greeting = 'Hello';
    expect(a.snapshot(letter).greeting).toBe('Hello');
  });
});

test('in a partial model a blank clears what is nullable, and a missing key does not', () => {
  const fields = {
    text: a.string({ nullable: true }),
    count: a.integer({ nullable: true, default: 1 }),
    behind: a.ref(() => a.integer({ nullable: true })),
    tags: a.list(a.string(), { nullable: true }),
    word: secret(a.string({ nullable: true })),
  };
  const Profile = a.model({ ...fields, name: a.string() });
  const profile = new Profile({
    text: 'a',
    count: 2,
    behind: 3,
    tags: ['b'],
    word: 'c',
    name: 'Ann',
  });
  const blanks = Object.fromEntries(Object.keys(fields).map((name) => [name, '']));
  expect(a.partial(Profile).parseText({}).toJSON()).toEqual({});
  a.assign(profile, a.partial(Profile).parseText({ ...blanks, name: '' }));
  expect(profile.toJSON()).toEqual({
    text: null,
    count: null,
    behind: null,
    tags: null,
    word: null,
    name: 'Ann',
  });
});

test('fieldsOf joins models, and each field keeps its JSON name', () => {
  const Stamps = a.model({ createdAt: a.datetime({ once: true }) }, { naming: 'snake_case' });
  const Text = a
    .model({
      bodyText: a.string(),
      teaser: a.string({ fallback: (text) => text.bodyText.slice(0, 2) }),
      key: secret(a.string(), { optional: true }),
    })
    .extend({ wordCount: a.computed(a.integer(), (text) => text.bodyText.split(' ').length) });
  const Post = a.model({ ...a.fieldsOf(Text), ...a.fieldsOf(Stamps) });
  const data = { bodyText: 'a b', created_at: '2020-01-01T00:00:00Z' };
  const post = Post.parse({ ...data, key: 'hunter' });
  expect(post.toJSON()).toEqual({ ...data, key: '[secret]', wordCount: 2 });
  expect(post.teaser).toBe('a ');
  expect(issuesOf(() => (post.createdAt = new Date()))).toEqual(['createdAt once']);
  expect(Object.keys(Text.extend(a.fieldsOf(Stamps)).parse(data).toJSON())).toContain('created_at');
  expect(() => Text.extend(Stamps)).toThrow('pass fieldsOf(Model)');
  expect(() => a.fieldsOf(a.string())).toThrow('fieldsOf: expected a model');
});
