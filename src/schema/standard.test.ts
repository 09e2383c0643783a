import * as a from 'attrium';
import { expect, test } from 'vitest';

class Book extends a.model({
  title: a.string({ pattern: /\S/, path: 'meta.title' }),
  sold: a.bigint({ min: 0n, default: 0n }),
}) {}

test.each([
  ['the class', Book],
  ['standard()', a.standard(Book)],
])('%s answers with an instance, or with issues that survive JSON', (_name, schema) => {
  const { validate, version, vendor } = schema['~standard'];
  expect({ version, vendor }).toEqual({ version: 1, vendor: 'attrium' });
  expect(validate({ meta: { title: 'Dune' } })).toStrictEqual({
    value: new Book({ title: 'Dune' }),
  });
  expect(JSON.parse(JSON.stringify(validate({ meta: { title: '' }, sold: '-1' })))).toMatchObject({
    issues: [
      { path: ['meta', 'title'], code: 'pattern', limit: '/\\S/' },
      { path: ['sold'], code: 'min', limit: '0', value: '-1' },
    ],
  });
});

test('standard() is a plain object that also gives JSON Schema', () => {
  const schema = a.standard(Book);
  expect(Object.getPrototypeOf(schema)).toBe(Object.prototype);
  const { input, output } = schema['~standard'].jsonSchema;
  expect(input({ target: 'draft-07' })).toEqual(a.toJsonSchema(Book, { target: 'draft-07' }));
  expect(output({ target: 'draft-2020-12' })).toEqual(a.toJsonSchema(Book, { io: 'output' }));
  expect(() => input({ target: 'draft-04' })).toThrow(/draft-04/);
});

test('standard() refuses what is no field', () => {
  for (const other of [undefined, URL, new Book({ title: 'Dune' })]) {
    expect(() => a.standard(other as never)).toThrow('standard: expected a field');
  }
});
