import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

class Address extends a.model({ city: a.string({ minLength: 1 }) }) {}

test('optional and nullable take a model, a field or a schema', () => {
  const schema = a.standard(a.integer());
  for (const [like, good] of [
    [Address, { city: 'Oslo' }],
    [a.string({ minLength: 1 }), 'x'],
    [a.list(Address), [{ city: 'Oslo' }]],
    [a.union([Address, a.integer()]), 1],
    [{ '~standard': schema['~standard'] }, 1],
  ]) {
    const passes = (field) =>
      [good, undefined, null, ''].map((value) => holderOf(field).safeParse({ value }).success);
    expect(passes(a.optional(like))).toEqual([true, true, false, false]);
    expect(passes(a.nullable(like))).toEqual([true, false, true, false]);
    expect(passes(a.optional(a.nullable(like)))).toEqual([true, true, true, false]);
    expect(passes(like)).toEqual([true, false, false, false]);
  }
});

test('a shared field keeps its own options, and its kind in JSON Schema and text', () => {
  const count = a.integer({ min: 1, path: 'n', once: true, message: 'a count' });
  const Row = a.model({ count: a.optional(count) });
  expect(Row.parseText({ n: '' }).count).toBeUndefined();
  const row = Row.parseText({ n: '2' });
  expect(issuesOf(() => (row.count = 3))).toEqual(['count once']);
  expect(() => Row.parse({ n: 0 })).toThrow('a count');
  expect(a.toJsonSchema(Row).properties.n).toMatchObject({ type: 'integer', minimum: 1 });
});

test('ref adds options, and two checks both run', () => {
  const even = a.integer({ check: (n) => n % 2 === 0 || 'odd', default: 2 });
  const Box = a.model({
    small: a.ref(even, { check: (n) => n < 10 || 'large' }),
    other: a.ref(even, { default: 4 }),
    home: a.ref(Address, { path: 'ship_to', fallback: () => new Address({ city: 'Oslo' }) }),
  });
  expect(Box.parse({}).toJSON()).toEqual({ small: 2, other: 4 });
  expect(() => Box.parse({ small: 3 })).toThrow('odd');
  expect(() => Box.parse({ small: 12 })).toThrow('large');
  const box = new Box();
  box.home.city = 'Rome';
  expect(box.toJSON().ship_to).toEqual({ city: 'Rome' });
  expect(() => a.ref(even, { default: 3 })).toThrow('the default is refused');
});

test('a write inside an optional model answers to its holder', () => {
  const User = a.model(
    { home: a.optional(Address) },
    { invariants: { near: (user) => user.home?.city !== 'Rome' } },
  );
  const user = new User({ home: { city: 'Oslo' } });
  expect(issuesOf(() => (user.home.city = 'Rome'))).toEqual(['invariant']);
});

test('an optional secret, or model with one, stays hidden', () => {
  const password = secret(a.string({ minLength: 8 }));
  const Login = a.model({ password: a.optional(password) });
  expect(new Login().toJSON()).toEqual({});
  const Session = a.model({ login: a.nullable(Login) });
  expect(errorOf(() => Session.parse({ login: { password: 'hunter' } })).message).not.toContain(
    'hunter',
  );
  expect(JSON.stringify(Session.parse({ login: { password: 'correct horse' } }))).not.toContain(
    'horse',
  );
});

test('what is no field is refused by name', () => {
  expect(() => a.optional(a.string)).toThrow(/optional: expected a field/);
  expect(() => a.nullable({})).toThrow(/nullable: expected a field/);
});
