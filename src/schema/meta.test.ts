import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';

test('meta adds keywords to a field and to a model', () => {
  const Size = a.model(
    { width: a.number({ min: 0, meta: { title: 'Width', 'x-unit': 'cm', readOnly: true } }) },
    { meta: { title: 'A size', 'x-internal': true } },
  );
  expect(a.toJsonSchema(Size)).toMatchObject({
    title: 'A size',
    'x-internal': true,
    properties: { width: { minimum: 0, title: 'Width', 'x-unit': 'cm', readOnly: true } },
  });
  expect(a.toJsonSchema(Size.extend({}))).not.toHaveProperty('x-internal');
});

test('containers, references, secrets and computed attributes take it', () => {
  const meta = { 'x-note': 1 };
  const Box = a.model({
    list: a.list(a.string(), { meta }),
    inner: a.ref(a.model({}), { meta }),
    key: secret(a.string(), { meta }),
    size: a.computed(a.integer({ meta }), () => 1),
  });
  const { properties } = a.toJsonSchema(Box, { io: 'output' });
  expect(Object.values(properties).map((schema) => schema['x-note'])).toEqual([1, 1, 1, 1]);
});

test('a keyword that the rules set is refused, and so is what JSON cannot hold', () => {
  for (const field of [
    a.number({ min: 0, meta: { minimum: 1 } }),
    a.email({ meta: { format: 'uri' } }),
    a.string({ nullable: true, meta: { type: 'number' } }),
  ]) {
    expect(() => a.toJsonSchema(holderOf(field))).toThrow(
      /value: option meta: \w+ is set by its own rules/,
    );
  }
  expect(() => a.toJsonSchema(a.model({}, { meta: { properties: {} } }))).toThrow(
    /properties is set/,
  );
  expect(() => a.toJsonSchema(holderOf(a.string({ meta: { x: () => 1 } })))).toThrow(/JSON values/);
});

test('a kind that has an option meta of its own keeps it', () => {
  const tagged = a.defineField({
    kind: 'tagged',
    options: ['meta'],
    parse: (_input, { options }) => options.meta,
  });
  const Box = holderOf(tagged({ meta: 'own' }));
  expect(new Box({ value: 1 }).value).toBe('own');
  expect(a.toJsonSchema(Box).properties.value).toEqual({});
});
