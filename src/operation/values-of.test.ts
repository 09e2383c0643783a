import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';

test('it gives the attributes that have a value, by attribute name', () => {
  const User = a
    .model(
      {
        fullName: a.string(),
        bio: a.string({ optional: true }),
        image: a.string({ nullable: true }),
        nick: a.string({ fallback: (user) => user.fullName }),
        tags: a.list(a.string()),
      },
      { naming: 'snake_case', unknown: 'keep', frozen: true },
    )
    .extend({ size: a.computed(a.integer(), (user) => user.tags.length) });
  const user = User.parse({ full_name: 'Ann', image: null, tags: ['x'], other: 1 });
  const values = a.valuesOf(user);
  expect(values).toStrictEqual({ fullName: 'Ann', image: null, nick: 'Ann', tags: ['x'] });
  expect(values.tags).toBe(user.tags);
});

test('its spread is input for new and assign', () => {
  const Book = a.model({ id: a.integer({ once: true }), at: a.datetime(), price: a.number() });
  const book = Book.parse({ id: 1, at: '2020-01-01T01:00:00.123456+01:00', price: 1 });
  const expected = { ...book.toJSON(), price: 2 };
  expect(new Book({ ...a.valuesOf(book), price: 2 }).toJSON()).toEqual(expected);
  expect(a.assign(book, { ...a.valuesOf(book), price: 2 }).toJSON()).toEqual(expected);
  expect(() => a.assign(book, { ...book })).toThrow(/spread valuesOf\(instance\)/);
});

test('a secret is there as it reads', () => {
  const login = new (a.model({ password: secret(a.string()) }))({ password: 'correct horse' });
  expect(a.valuesOf(login).password).toEqual(login.password);
});

test('it refuses what is no instance', () => {
  expect(() => a.valuesOf({})).toThrow('valuesOf: expected an instance of a model');
});
