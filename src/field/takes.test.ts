import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';

const convert = (text: string) => text.toLowerCase();
class User extends a.model({
  email: a.email({ takes: a.email({ trim: true }), convert }),
  nick: a.string({ takes: a.string(), convert, optional: true, nullable: true }),
  tags: a.list(a.string({ takes: a.string(), convert }), { default: () => ['NEW'] }),
}) {}
const email = 'ada@example.org';

test('convert gets what that field has read', () => {
  const user = User.parse({ email: ' Ada@Example.org ', nick: null });
  expect(user.toJSON()).toEqual({ email, nick: null, tags: ['new'] });
  const Box = a.model({ size: a.integer({ takes: a.number(), convert: (size) => size + 0.5 }) });
  expect(Box.parseText({ size: '1,5' }, { decimal: ',' }).size).toBe(2);
  const Row = a.model({
    text: a.string({ takes: a.list(a.date()), convert: (all) => all.join() }),
  });
  expect(Row.parse({ text: ['2020-01-01', '2020-01-02'] }).text).toBe('2020-01-01,2020-01-02');
});

test('input of another type is a type issue, by every way in', () => {
  const { issues } = User.safeParse({ email: 5, nick: {}, tags: ['a', 5] }).error;
  expect(issues.map(({ code, path }) => [code, ...path])).toEqual([
    ['type', 'email'],
    ['type', 'nick'],
    ['type', 'tags', 1],
  ]);
  const user = new User({ email });
  const message = 'User.email: expected a string, got 5';
  expect(() => new User({ email: 5 })).toThrow(message);
  expect(() => (user.email = 5)).toThrow(message);
  expect(() => a.assign(user, { email: 5 })).toThrow(message);
  expect(() => user.tags.push(5)).toThrow('User.tags[1]: expected a string, got 5');
  expect(user.toJSON()).toEqual({ email, tags: ['new'] });
});

test("the field's own rules and message still hold", () => {
  const Code = a.model({
    code: a.string({ takes: a.string(), convert, maxLength: 2, message: 'no' }),
  });
  for (const code of ['ABC', 5]) expect(() => Code.parse({ code })).toThrow('Model.code: no');
});

test('cyclic input through it is refused', () => {
  const Link = a.model({ next: a.unknown({ takes: a.ref(() => Link), convert: () => 1 }) });
  const link = {};
  link.next = link;
  expect(Link.safeParse(link).error.issues[0].code).toBe('depth');
});

test('it is the schema of the input, and help names it', () => {
  expect(a.toJsonSchema(User).properties).toMatchObject({
    email: { type: 'string', format: 'email' },
    nick: { type: ['string', 'null'] },
  });
  const size = a.number({ takes: a.string(), convert: Number });
  const sides = ['input', 'output'].map((io) => a.toJsonSchema(size, { io }).type);
  expect(sides).toEqual(['string', 'number']);
  expect(a.help(size)).toBe('number, takes string, convert');
});

test('inside a secret, its issue does not show the input', () => {
  const token = secret(a.string({ takes: a.string({ minLength: 20 }), convert }));
  const { error } = a.model({ token }).safeParse({ token: 'swordfish' });
  expect(error.issues[0].code).toBe('minLength');
  expect(JSON.stringify([error.message, error.issues])).not.toContain('swordfish');
});

test('a wrong declaration is refused', () => {
  const message = 'string: option takes: expected a field, beside convert';
  expect(() => a.string({ takes: a.string() })).toThrow(message);
  expect(() => a.string({ takes: {}, convert })).toThrow(message);
  expect(() => secret(a.string(), { takes: a.string(), convert })).toThrow('the field inside it');
});
