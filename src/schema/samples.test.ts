import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';

const sidesOf = (field) => ['input', 'output'].map((io) => a.toJsonSchema(field, { io }).examples);

test('examples are in JSON form', () => {
  const Author = a.model({ born: a.bigint({ path: 'born_in' }) });
  const field = a.ref(() => Author, { nullable: true, examples: [{ born: 1920n }, null] });
  const written = [{ born_in: '1920' }, null];
  expect(sidesOf(field)).toEqual([written, written]);
});

test('with convert, they are as given on the way in and converted on the way out', () => {
  const options = { convert: (input) => `${input}`.toLowerCase() };
  expect(sidesOf(a.string({ ...options, examples: ['A'] }))).toEqual([['A'], ['a']]);
  const digits = a.string({ ...options, takes: a.bigint(), examples: [1n] });
  expect(sidesOf(digits)).toEqual([['1'], ['1']]);
});

test("a secret's examples are of its input alone", () => {
  expect(sidesOf(secret(a.string(), { examples: ['sesame'] }))).toEqual([['sesame'], undefined]);
});

test('OpenAPI 3.0 has room for the first', () => {
  const Size = a.number({ examples: [1, 2] });
  expect(a.toOpenApi({ Size }).schemas.Size.examples).toEqual([1, 2]);
  expect(a.toOpenApi({ Size }, { version: '3.0' }).schemas.Size).toEqual({
    type: 'number',
    example: 1,
  });
});

test('an example that the field refuses is an error', () => {
  const Book = a.model({ price: a.number({ min: 0, examples: [1, -1] }) });
  expect(() => a.toJsonSchema(Book)).toThrow('price: an example is refused: expected at least 0');
});

test('the default of an input schema is input', () => {
  const field = a.integer({ takes: a.string(), convert: Number, default: '5' });
  expect(a.toJsonSchema(field)).toMatchObject({ type: 'string', default: '5' });
  expect(a.toJsonSchema(field, { io: 'output' })).toMatchObject({ type: 'integer', default: 5 });
});
