import * as a from 'attrium';
import { expect, test } from 'vitest';

const options = { name: 'Volume', doc: 'One copy on a shelf' };
const Bare = a.model({ price: a.number() }, options);
class Book extends a.model({ price: a.number() }, options) {}

test.each([Bare, Book])('name and doc show in messages, help and schemas: %#', (Model) => {
  expect(() => Model.parse({})).toThrow(/^Volume.price: /);
  expect(() => (new Model({ price: 1 }).price = 'x')).toThrow(/^Volume.price: /);
  const { error } = a.model({ item: a.union([Model, a.string()]) }).safeParse({ item: 1 });
  expect(error.issues[0].limit).toEqual(['Volume', 'string']);
  expect(a.help(Model)).toBe('Volume: One copy on a shelf\n  price: number');
  const said = { title: 'Volume', description: 'One copy on a shelf' };
  expect(a.toJsonSchema(Model)).toMatchObject(said);
  expect(a.toOpenApi({ Model }, { version: '3.0' }).schemas.Model).toMatchObject(said);
});

test("the doc of a field wins over its model's", () => {
  expect(a.toJsonSchema(a.ref(() => Book, { doc: 'The prize' })).description).toBe('The prize');
});

test('a subclass has a name of its own', () => {
  class Novel extends Book {}
  class Ebook extends Book.extend({ file: a.string() }) {}
  const Atlas = Book.extend({}, { name: 'Atlas' });
  const titles = [Novel, Ebook, Atlas].map((Model) => a.toJsonSchema(Model).title);
  expect(titles).toEqual(['Novel', 'Ebook', 'Atlas']);
  expect(a.help(Ebook)).toBe('Ebook\n  price: number (from Volume)\n  file: string');
});
