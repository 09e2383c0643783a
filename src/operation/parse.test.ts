import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, expectTypeOf, test } from 'vitest';
import { errorOf } from '../../test/support/refusal.js';

class User extends a.model({ id: a.integer({ min: 1 }), name: a.string({ path: 'full_name' }) }) {}
class Created extends a.model({ type: a.oneOf(['created']), count: a.integer() }) {}
class Deleted extends a.model({ type: a.oneOf(['deleted']) }) {}
const rows = [
  { id: 1, full_name: 'A' },
  { id: 2, full_name: 'B' },
];

test('a list is a root', () => {
  const users = a.parse(a.list(User), rows);
  expectTypeOf(users).toEqualTypeOf<User[]>();
  expect(users.map((user) => user instanceof User && user.name)).toEqual(['A', 'B']);
  expect(JSON.parse(JSON.stringify(users))).toEqual(rows);
  const { error } = a.safeParse(a.list(User), [rows[0], { id: 0, full_name: 'B' }]);
  expect(error?.message).toBe('list(User)[1].id: expected at least 1, got 0');
  expect(error?.issues[0]?.path).toEqual([1, 'id']);
});

test('a union is a root', () => {
  const Event = a.union([Created, Deleted]);
  const event = a.parse(Event, { type: 'deleted' });
  expectTypeOf(event).toEqualTypeOf<Created | Deleted>();
  expect(event).toBeInstanceOf(Deleted);
  expect(() => a.parse(Event, { type: 'created' })).toThrow('union(Created, Deleted).count: req');
});

test('a simple field is a root, with its options', () => {
  expect(a.parse(a.datetime(), '2024-05-01T10:00:00Z')).toEqual(new Date('2024-05-01T10:00:00Z'));
  expect(a.parse(a.integer({ default: 3 }), undefined)).toBe(3);
  expect(a.safeParse(a.string({ optional: true }), undefined)).toEqual({ success: true });
  expect(a.parse(a.list(a.string(), { nullable: true }), null)).toBeNull();
  expect(() => a.parse(a.integer(), '3')).toThrow(/^integer: expected/);
  expect(() => a.parse(a.string({ fallback: () => 'x' }), undefined)).toThrow('required');
});

test('a schema of another library is a root', () => {
  const validate = (value: unknown) => (value === 1 ? { value } : { issues: [{ message: 'no' }] });
  const one = { '~standard': { version: 1 as const, vendor: 'test', validate } };
  expect(a.parse(one, 1)).toBe(1);
  expect(() => a.parse(one, 2)).toThrow('schema: no');
});

test('a model is read as by its own parse', () => {
  const user = User.parse(rows[0]);
  expect(a.parse(User, user)).not.toBe(user);
  expect(a.parse(User, user)).toEqual(user);
  expect(a.safeParse(User, {}).error?.message).toBe(User.safeParse({}).error?.message);
});

test('a root list or dict checks its writes', () => {
  const numbers = a.parse(a.list(a.integer(), { unique: true, maxLength: 2 }), [1]);
  expect(() => numbers.push(1.5)).toThrow(/^list\[1\]: expected/);
  expect(errorOf(() => numbers.push(1)).issues[0]?.code).toBe('unique');
  expect(errorOf(() => numbers.push(2, 3)).issues[0]?.code).toBe('maxLength');
  const stock = a.parse(a.dict(a.list(a.integer(), { check: (one) => one.length < 2 })), {
    a: [1],
  });
  expect(() => stock.a?.push(2)).toThrow(/^dict\.a: expected a value that passes/);
  expect([numbers, stock]).toEqual([[1], { a: [1] }]);
});

test('check and unique of a root see writes inside its items', () => {
  const check = (all: User[]) => all.every(({ id }) => id < 10) || 'too high';
  const handedIn = new User({ id: 3, name: 'A' });
  const users = a.parse(a.list(User, { unique: true, check }), [...rows, handedIn]);
  expect(() => (handedIn.id = 1)).toThrow('list(User)[2]: repeats an earlier item');
  expect(() => ((users[0] as User).id = 10)).toThrow('list(User): too high');
  expect(() => users.push(new User({ id: 11, name: 'C' }))).toThrow('too high');
  expect(users.map(({ id }) => id)).toEqual([1, 2, 3]);
});

test('the check of a union or reference around a root holds too', () => {
  const field = a.ref(() => a.list(a.integer()), { check: (all) => all.length < 2 || 'too many' });
  const numbers = a.parse(field, [1]);
  expect(errorOf(() => numbers.push(2)).issues).toMatchObject([{ path: [], message: 'too many' }]);
  expect(numbers).toEqual([1]);
});

test('an instance that is handed in is bound by its new holder, unless the input is refused', () => {
  const Team = a.model({ lead: User }, { invariants: { low: ({ lead }) => lead.id < 10 } });
  const [bound, free] = [User.parse(rows[0]), User.parse(rows[1])];
  const teams = a.parse(a.list(Team), [{ lead: bound }]);
  expect(() => (bound.id = 10)).toThrow('"low"');
  expect(teams[0]?.lead).toBe(bound);
  expect(a.safeParse(a.list(Team), [{ lead: free }, {}]).success).toBe(false);
  free.id = 10;
  expect(free.id).toBe(10);
});

test('a secret at the root stays out of issues', () => {
  const token = secret(a.string({ minLength: 8 }));
  expect(a.parse(token, 'long enough').reveal()).toBe('long enough');
  const { error } = a.safeParse(a.list(token), ['hunter2']);
  expect(JSON.stringify([error?.message, error?.issues[0]])).not.toContain('hunter2');
  expect(error?.issues[0]?.code).toBe('minLength');
});

test('a cyclic input and a wrong root are refused', () => {
  const Nested: a.Field = a.list(a.ref(() => Nested));
  const cyclic: unknown[] = [];
  cyclic.push(cyclic);
  expect(a.safeParse(Nested, cyclic).error?.issues[0]?.code).toBe('depth');
  expect(() => a.parse(undefined as never, 1)).toThrow('parse: expected a field');
});

test("a field's own parse and safeParse say what to call", () => {
  // @ts-expect-error
  expect(() => a.list(User).parse(rows)).toThrow('parse(field, data)');
  // @ts-expect-error
  expect(() => a.list(User).safeParse(rows)).toThrow('safeParse(field, data)');
});

test('standard takes any root, and text', () => {
  const { validate, jsonSchema } = a.standard(a.list(User))['~standard'];
  expect(validate(rows)).toEqual({ value: rows.map((row) => User.parse(row)) });
  expect(validate([{ id: 1 }]).issues?.[0]?.path).toEqual([0, 'full_name']);
  expect(jsonSchema.input({ target: 'draft-07' }).type).toBe('array');

  const read = (field: a.FieldLike, data: unknown, text: true | a.TextOptions = true) =>
    a.standard(field, { text })['~standard'].validate(data);
  expect(read(a.number(), '1,5', { decimal: ',' })).toEqual({ value: 1.5 });
  expect(read(a.list(a.integer()), ['1', '2'])).toEqual({ value: [1, 2] });
  expect(read(a.dict(a.integer()), new URLSearchParams('a=1'))).toEqual({ value: { a: 1 } });
  const value = new Created({ type: 'created', count: 2 });
  for (const data of [
    new URLSearchParams('type=created&count=2'),
    { type: 'created', count: '2' },
  ]) {
    expect(read(a.union([Created, Deleted]), data)).toEqual({ value });
    expect(read(Created, data)).toEqual({ value });
  }
  expect(() => a.standard(User, { text: { decimal: ';' as never } })).toThrow('option decimal');
});
