import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { typeOf } from '../types/expect.js';
import { Book } from './shop.js';

type InputOf<Schema extends StandardSchemaV1> = StandardSchemaV1.InferInput<Schema>;

test('the class and standard() fit the published interfaces', () => {
  const schema = a.standard(Book) satisfies StandardSchemaV1 & StandardJSONSchemaV1;
  Book satisfies StandardSchemaV1;
  const data: InputOf<typeof schema> = { title: 'Dune', price: 12 };
  typeOf(data).is<InputOf<typeof Book>>();
  typeOf(data).is<{
    title: string;
    price: number;
    sale_price?: number | undefined;
    sold?: string | undefined;
    authors?: { name: string; is_living?: boolean | undefined }[] | undefined;
  }>();
  const libraryOptions = { strict: true };
  const { validate, jsonSchema } = schema['~standard'];
  expect(jsonSchema.input({ target: 'draft-07', libraryOptions }).title).toBe('Book');
  const result = validate(data, { libraryOptions });
  expect(!result.issues && result.value.label).toBe('Dune (12)');
});

test('the input type follows JSON through every kind of field', () => {
  class Folder extends a.model({
    name: a.string({ path: 'id' }),
    folders: a.list(
      a.ref((): a.Class<Folder> => Folder),
      { default: () => [] },
    ),
    sizes: a.dict(a.bigint(), { optional: true }),
    pair: a.tuple([a.bigint(), a.datetime()], { optional: true }),
    either: a.union([Book, a.oneOf([1, 2])], { optional: true }),
    meta: a.ref(() => z.object({ n: z.number() }), { optional: true }),
    extra: a.json({ optional: true }),
    any: a.unknown(),
  }) {}
  const schema = a.standard(Folder);
  const valid = (data: InputOf<typeof schema>) => !schema['~standard'].validate(data).issues;
  expect(
    valid({
      id: 'top',
      folders: [{ id: 'inner', folders: [{ id: 'leaf', either: 2 }] }],
      sizes: { a: '1' },
      pair: ['1', '2020-01-01T00:00:00Z'],
      either: { title: 'Dune', price: 1, sold: '2' },
      meta: { n: 1 },
      extra: { a: [1, { b: null }] },
    }),
  ).toBe(true);
  // @ts-expect-error: in JSON, the name stands under id
  expect(valid({ id: 'top', folders: [{ name: 'inner' }] })).toBe(false);
  // @ts-expect-error: a bigint is text
  expect(valid({ id: 'top', sizes: { a: 1 } })).toBe(false);
});
