import * as a from 'attrium';
import { describe, expect, test } from 'vitest';

type Options = a.JsonSchemaOptions;

function schemaOf(field: a.FieldLike, options?: Options) {
  const { $schema, ...schema } = a.toJsonSchema(field, options);
  return schema;
}

const output = { io: 'output' } as const;
const draft7 = { target: 'draft-07' } as const;
const openApi = { target: 'openapi-3.0' } as const;

function custom(jsonSchema: object, options = {}) {
  return a.defineField({
    kind: 'custom',
    parse: (input) => input,
    jsonSchema: jsonSchema as never,
    ...options,
  })();
}

describe('a model', () => {
  class Book extends a.model({
    title: a.string({ minLength: 1, doc: 'As on the spine' }),
    price: a.number({ min: 0, lt: 100, default: 10 }),
    note: a.string({ optional: true, nullable: true, deprecated: 'use title' }),
    slug: a.string({ fallback: () => 'untitled' }),
    label: a.lazy(() => 'no field'),
  }) {}

  test('is an object with its rules, docs, defaults and deprecations', () => {
    expect(a.toJsonSchema(Book)).toStrictEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      title: 'Book',
      type: 'object',
      properties: {
        title: { type: 'string', minLength: 1, description: 'As on the spine' },
        price: { type: 'number', minimum: 0, exclusiveMaximum: 100, default: 10 },
        note: { type: ['string', 'null'], deprecated: true, $comment: 'Deprecated: use title' },
        slug: { type: 'string' },
      },
      required: ['title'],
    });
  });

  test('has a field with a default optional as input and required as output', () => {
    expect(schemaOf(Book).required).toEqual(['title']);
    expect(schemaOf(Book, output).required).toEqual(['title', 'price']);
  });

  test('has the fields of its parent, and leaves the parent as it is', () => {
    class Signed extends Book.extend({ by: a.string(), note: a.string() }) {}
    expect(schemaOf(Signed)).toMatchObject({ title: 'Signed', required: ['title', 'note', 'by'] });
    expect(schemaOf(Book).required).toEqual(['title']);
  });

  test('puts each field at its path, and closes each level if it rejects unknown keys', () => {
    const fields = {
      kind: a.boolean({ path: 'class' }),
      cloud: a.boolean({ path: ['properties', 'eo.cloud'] }),
      draft: a.boolean({ path: 'meta.draft', optional: true }),
    };
    const closed = { type: 'object', additionalProperties: false };
    const flag = { type: 'boolean' };
    expect(schemaOf(a.model(fields, { unknown: 'reject' }))).toStrictEqual({
      ...closed,
      properties: {
        class: flag,
        properties: { ...closed, properties: { 'eo.cloud': flag }, required: ['eo.cloud'] },
        meta: { ...closed, type: ['object', 'null'], properties: { draft: flag } },
      },
      required: ['class', 'properties'],
    });
  });

  test.each([{}, draft7, openApi])('takes any text as a key: %o', (options) => {
    const Odd = a.model({
      proto: a.boolean({ path: '__proto__' }),
      $ref: a.boolean(),
      items: a.json({ default: { $ref: '#/$defs/data', const: 1 } }),
    });
    const properties = schemaOf(Odd, options).properties as object;
    expect(Object.entries(properties)).toEqual([
      ['__proto__', { type: 'boolean' }],
      ['$ref', { type: 'boolean' }],
      ['items', { default: { $ref: '#/$defs/data', const: 1 } }],
    ]);
  });
});

describe('a field', () => {
  const safe = Number.MAX_SAFE_INTEGER;
  const flag = { type: 'boolean' };

  test.each<[string, a.FieldLike, object]>([
    ['integer', a.integer(), { type: 'integer', minimum: -safe, maximum: safe }],
    ['range', a.integer({ gt: 0, max: 9 }), { type: 'integer', exclusiveMinimum: 0, maximum: 9 }],
    ['email', a.email({ maxLength: 80 }), { type: 'string', format: 'email', maxLength: 80 }],
    ['url', a.url({ protocols: ['s3'] }), { type: 'string', pattern: '^(?:[Ss][3]):[^\\s\\\\]*$' }],
    ['date', a.date(), { type: 'string', format: 'date' }],
    ['datetime', a.datetime(), { type: 'string', format: 'date-time' }],
    ['oneOf', a.oneOf(['a'], { nullable: true }), { type: ['string', 'null'], enum: ['a', null] }],
    ['mixed oneOf', a.oneOf(['a', 1]), { enum: ['a', 1] }],
    ['json', a.json(), {}],
    ['instanceOf', a.instanceOf(URL), {}],
    ['empty tuple', a.tuple([]), { type: 'array', minItems: 0, maxItems: 0 }],
    [
      'list',
      a.list(a.boolean(), { unique: true }),
      { type: 'array', items: flag, uniqueItems: true },
    ],
  ])('%s', (_name, field, schema) => {
    expect(schemaOf(field)).toStrictEqual(schema);
  });

  test('shows a fixed default in JSON form, and never calls a factory', () => {
    expect(schemaOf(a.bigint({ default: 5n })).default).toBe('5');
    expect(schemaOf(a.datetime({ default: new Date(0) })).default).toBe('1970-01-01T00:00:00.000Z');
    expect(schemaOf(a.unknown({ default: 5n }))).toEqual({});
    let calls = 0;
    const Ticket = a.model({ id: a.ref(() => a.number({ default: () => ++calls })) });
    expect(schemaOf(Ticket).properties).toEqual({ id: { type: 'number' } });
    expect(calls).toBe(0);
  });

  test('with convert takes anything as input, and keeps its rules as output', () => {
    const field = a.number({ convert: Number, min: 0 });
    expect(schemaOf(field)).toEqual({});
    expect(schemaOf(field, output)).toEqual({ type: 'number', minimum: 0 });
  });

  test('has a pattern only where the flag u alone gives it the same meaning', () => {
    const patternOf = (pattern: RegExp) => schemaOf(a.string({ pattern })).pattern;
    const loose = (source: string) => new RegExp(source);
    expect(patternOf(/^\d+$/g)).toBe('^\\d+$');
    expect(patternOf(/a|b/y)).toBe('^(?:a|b)');
    expect(patternOf(loose('\\d\\-\\\\-'))).toBe('\\d\\x2d\\\\-');
    expect([/a/i, /^a/m, /a.b/s, loose('[\\w-.]')].map(patternOf)).toEqual(
      Array(4).fill(undefined),
    );
  });
});

describe('recursion', () => {
  class Tree extends a.model({
    next: a.ref((): a.Class<Tree> => Tree, { optional: true, doc: 'The sibling' }),
  }) {}
  const tree = (next: object) => ({
    title: 'Tree',
    type: 'object',
    properties: { next: { ...next, description: 'The sibling' } },
  });

  test('goes through $defs, definitions or components, by target', () => {
    const latest = tree({ $ref: '#/$defs/Tree' });
    expect(schemaOf(Tree)).toEqual({ ...latest, $defs: { Tree: latest } });
    const older = tree({ allOf: [{ $ref: '#/definitions/Tree' }] });
    expect(schemaOf(Tree, draft7)).toEqual({ ...older, definitions: { Tree: older } });
    const api = tree({ allOf: [{ $ref: '#/components/schemas/Tree' }] });
    expect(a.toJsonSchema(Tree, openApi)).toEqual({
      ...api,
      components: { schemas: { Tree: api } },
    });
  });

  test('keeps two classes of one name apart', () => {
    const Other = (() => {
      class Tree extends a.model({ all: a.list(a.ref((): a.Class<Tree> => Tree)) }) {}
      return Tree;
    })();
    Object.defineProperty(Other, 'name', { value: 'Tree' });
    expect(schemaOf(a.tuple([Tree, Other, Tree])).prefixItems).toEqual(
      ['Tree', 'Tree2', 'Tree'].map((name) => ({ $ref: `#/$defs/${name}` })),
    );
  });

  test('without end is an error that names the cause', () => {
    const endless = (): a.FieldLike => a.list(a.ref(endless));
    expect(() => a.toJsonSchema(endless())).toThrow(/does a ref make a new field each time/);
  });
});

describe('a field of defineField', () => {
  test('keeps its own references when it stands inside a model', () => {
    const nested = custom({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      anyOf: [{ $ref: '#/$defs/a~1b' }, { type: 'array', items: { $ref: '#' } }],
      $defs: { 'a/b': { type: 'string' } },
    });
    const own = { $ref: '#/$defs/custom' };
    expect(schemaOf(a.model({ one: nested, two: nested }))).toEqual({
      type: 'object',
      properties: { one: own, two: own },
      required: ['one', 'two'],
      $defs: {
        a_b: { type: 'string' },
        custom: { anyOf: [{ $ref: '#/$defs/a_b' }, { type: 'array', items: own }] },
      },
    });
  });

  test('can hold the schema of another field, without its default if it is sensitive', () => {
    class Tree extends a.model({
      pin: a.string({ default: '1234' }),
      next: a.ref((): a.Class<Tree> => Tree, { optional: true }),
    }) {}
    const hook = (context: a.SchemaContext<unknown>) => ({ allOf: [context.schemaOf(Tree)] });
    expect(schemaOf(custom(hook))).toMatchObject({
      allOf: [{ $ref: '#/$defs/Tree' }],
      $defs: { Tree: { properties: { pin: { default: '1234' } } } },
    });
    expect(JSON.stringify(schemaOf(custom(hook, { sensitive: true })))).not.toContain('1234');
  });

  test('is converted for draft-07', () => {
    const pair = custom({ type: 'array', prefixItems: [{ type: 'string' }], items: false });
    expect(schemaOf(pair, draft7)).toEqual({
      type: 'array',
      items: [{ type: 'string' }],
      additionalItems: false,
    });
    const linked = custom({ dependentRequired: { a: ['b'] }, unevaluatedProperties: false });
    expect(schemaOf(linked, draft7)).toEqual({ dependencies: { a: ['b'] } });
  });

  test.each<[object, object]>([
    [
      { const: 1, examples: [1] },
      { enum: [1], example: 1 },
    ],
    [{ type: 'null' }, { type: 'string', nullable: true, enum: [null] }],
    [{ type: ['string', 'array'] }, { anyOf: [{ type: 'string' }, { type: 'array', items: {} }] }],
    [
      { minimum: 1, exclusiveMinimum: 1 },
      { minimum: 1, exclusiveMinimum: true },
    ],
    [{ maximum: 1, exclusiveMaximum: 2 }, { maximum: 1 }],
    [
      { prefixItems: [true, true], items: false },
      { items: {}, maxItems: 2 },
    ],
    [{ properties: { a: false }, required: [] }, { properties: { a: { not: {} } } }],
    [{ patternProperties: { a: {} }, additionalProperties: false }, {}],
  ])('is converted for OpenAPI 3.0: %j', (given, converted) => {
    expect(a.toJsonSchema(custom(given), openApi)).toStrictEqual(converted);
  });

  test('is not changed through the result', () => {
    const field = custom({ enum: ['a'] });
    (schemaOf(field).enum as string[]).push('b');
    expect(schemaOf(field).enum).toEqual(['a']);
  });
});

test('what is no model, and a wrong option, are refused by name', () => {
  const Empty = a.model({});
  expect(() => a.toJsonSchema(new Empty() as never)).toThrow(/^toJsonSchema: expected a field/);
  expect(() => a.toJsonSchema(Empty, { target: 'draft-04' as never })).toThrow(/target.*draft-04/);
  expect(() => a.toJsonSchema(Empty, { mode: 'input' } as never)).toThrow(/unknown option "mode"/);
});

test('a model that keeps keys allows them', () => {
  const Item = a.model({ id: a.string({ path: 'inner.id' }) }, { unknown: 'keep' });
  const open = { additionalProperties: true };
  for (const io of ['input', 'output'])
    expect(a.toJsonSchema(Item, { io })).toMatchObject({ ...open, properties: { inner: open } });
});
