import * as a from 'attrium';
import { geometry } from 'attrium/geo';
import { describe, expect, test } from 'vitest';

const to = (name: string) => ({ $ref: `#/components/schemas/${name}` });

const sku = a.string({ pattern: /^\w+$/, doc: 'As on the label' });
class Line extends a.model({ sku, count: a.integer({ min: 1, max: 9, default: 1 }) }) {}
class Order extends a.model({
  lines: a.list(Line),
  gift: a.ref(() => Line, { nullable: true, doc: 'Free' }),
  replaces: a.ref(() => sku, { optional: true }),
}) {}
class Folder extends a.model({ folders: a.list(a.ref(() => Folder)) }) {}

describe('references', () => {
  test('entries refer to each other, earlier or later, models and fields alike', () => {
    const { schemas } = a.toOpenApi({ Orders: a.list(Order), Order, Item: Line, Sku: sku });
    expect(Object.keys(schemas)).toEqual(['Orders', 'Order', 'Item', 'Sku']);
    expect(schemas.Orders).toEqual({ type: 'array', items: to('Order') });
    expect(schemas.Order.properties).toEqual({
      lines: { type: 'array', items: to('Item') },
      gift: { anyOf: [to('Item'), { type: 'null' }], description: 'Free' },
      replaces: to('Sku'),
    });
    expect(schemas.Item.properties.sku).toEqual(to('Sku'));
    expect(schemas.Sku).toEqual({
      type: 'string',
      pattern: '^\\w+$',
      description: 'As on the label',
    });
  });

  test('what is no entry stands in place, as in toJsonSchema', () => {
    const { $schema, ...schema } = a.toJsonSchema(Order);
    expect(a.toOpenApi({ Order })).toEqual({ schemas: { Order: schema } });
    const old = a.toJsonSchema(Order, { target: 'openapi-3.0' });
    expect(a.toOpenApi({ Order }, { version: '3.0' })).toEqual({ schemas: { Order: old } });
  });

  test('a recursive entry refers to itself by the name that it was given', () => {
    const { schemas } = a.toOpenApi({ Directory: Folder });
    expect(Object.keys(schemas)).toEqual(['Directory']);
    expect(schemas.Directory.properties.folders.items).toEqual(to('Directory'));
    const nested = a.union([a.string(), a.list(a.ref(() => nested))]);
    expect(a.toOpenApi({ Nested: nested }).schemas).toEqual({
      Nested: { anyOf: [{ type: 'string' }, { type: 'array', items: to('Nested') }] },
    });
  });

  test('a recursive model that is no entry is added, and takes the name of none', () => {
    const { schemas } = a.toOpenApi({ Disk: a.list(Folder), Folder: a.string() });
    expect(schemas.Disk.items).toEqual(to('FolderInput'));
    expect(schemas.Folder).toEqual({ type: 'string' });
    expect(schemas.FolderInput.properties.folders.items).toEqual(to('FolderInput'));
  });

  test('all geometry fields share one definition', () => {
    const Trip = a.model({ from: geometry(), to: geometry() });
    const { schemas } = a.toOpenApi({ NewTrip: Trip, Trip: { output: Trip } });
    expect(Object.keys(schemas)).toEqual(['NewTrip', 'Trip', 'Geometry']);
  });

  test('a subclass is no use of its parent', () => {
    class Gift extends Line.extend({ note: a.string() }) {}
    const { items } = a.toOpenApi({ Line, Gifts: a.list(Gift) }).schemas.Gifts;
    expect(items.required).toEqual(['sku', 'note']);
  });

  test('in 3.0 a reference has no siblings', () => {
    const Box = a.model({ line: a.ref(() => Line, { doc: 'Inside' }) });
    const lineIn = (version) => a.toOpenApi({ Box, Line }, { version }).schemas.Box.properties.line;
    expect(lineIn('3.1')).toEqual({ ...to('Line'), description: 'Inside' });
    expect(lineIn('3.0')).toEqual({ allOf: [to('Line')], description: 'Inside' });
  });
});

describe('requests and responses', () => {
  test('each side refers to its own entries', () => {
    const { schemas } = a.toOpenApi({
      NewOrder: { input: Order },
      NewLine: { input: Line },
      Order: { output: Order },
      Line: { output: Line },
    });
    expect(schemas.NewOrder.properties.lines.items).toEqual(to('NewLine'));
    expect(schemas.Order.properties.lines.items).toEqual(to('Line'));
    expect([schemas.NewLine.required, schemas.Line.required]).toEqual([['sku'], ['sku', 'count']]);
  });

  test('io is the side of the entries that name none, and no side borrows from the other', () => {
    const { schemas } = a.toOpenApi({ Line, NewOrder: { input: Order } }, { io: 'output' });
    expect(schemas.Line.required).toEqual(['sku', 'count']);
    expect(schemas.NewOrder.properties.lines.items.required).toEqual(['sku']);
  });
});

test.each([
  [[Line], 'toOpenApi: expected models or fields by name, as in { Book }'],
  [[a.string()], 'toOpenApi: expected models or fields by name'],
  [[{ 'a/b': Line }], 'entry "a/b": a name has only'],
  [[{ Line: a.string }], 'entry "Line": expected a field such as string()'],
  [[{ Line: { input: Line, output: Line } }], 'alone or as either { input } or { output }'],
  [[{ Line }, { version: '3.0.3' }], "option version: expected '3.1'|'3.0'"],
])('refuses wrong arguments: %#', (args, message) => {
  expect(() => a.toOpenApi(...args)).toThrow(message);
});

describe('a tagged union', () => {
  const tagged = (values, options?) => a.model({ kind: a.oneOf(values, options) });
  class Card extends tagged(['visa', 'amex'], { path: 'type' }) {}
  class Transfer extends tagged(['sepa'], { path: 'type', default: 'sepa' }) {}
  const Payment = a.union([Card, a.ref(() => Transfer)]);
  const output = { io: 'output' } as const;

  test.each(['3.0', '3.1'])('has a discriminator in %s, and its models get names', (version) => {
    const { schemas } = a.toOpenApi({ Payment, Plastic: Card }, { ...output, version });
    const [card, transfer] = [to('Plastic'), to('Transfer')];
    expect(schemas.Payment).toEqual({
      oneOf: [card, transfer],
      discriminator: {
        propertyName: 'type',
        mapping: { visa: card.$ref, amex: card.$ref, sepa: transfer.$ref },
      },
    });
    expect(Object.keys(schemas)).toEqual(['Payment', 'Plastic', 'Transfer']);
    expect(schemas.Transfer.required).toEqual(['type']);
  });

  test('each side has its own models, and a tag that may be missing excludes none', () => {
    const { schemas } = a.toOpenApi({ Payment: { output: Payment }, NewPayment: Payment });
    expect(schemas.NewPayment.anyOf).toEqual([to('CardInput'), to('TransferInput')]);
    expect(schemas.NewPayment).not.toHaveProperty('discriminator');
    expect(schemas.Payment.discriminator.mapping.sepa).toBe(to('Transfer').$ref);
  });

  test('nested unions are flattened, and a model without a name is called by its tag', () => {
    const [one, two, three] = ['one', 'two', 'three'].map((kind) => tagged([kind]));
    const { All } = a.toOpenApi({ All: a.union([a.union([one, two]), three]) }).schemas;
    expect(All.oneOf).toEqual([to('one'), to('two'), to('three')]);
  });

  test('its models may hold the union', () => {
    class Leaf extends tagged(['leaf']) {}
    class Pair extends tagged(['pair']).extend({ parts: a.list(a.ref(() => node)) }) {}
    const node = a.union([Leaf, Pair]);
    const { schemas } = a.toOpenApi({ Tree: a.model({ top: node }), Forest: a.list(Pair) });
    const { top } = schemas.Tree.properties;
    expect(top.oneOf).toEqual([to('Leaf'), to('Pair')]);
    expect(schemas.Pair.required).toEqual(['kind', 'parts']);
    expect(schemas.Forest.items).toEqual(to('Pair'));
    expect(Object.values(schemas)).not.toContainEqual({});
  });

  test.each([
    ['is a number', [tagged([1]), tagged([2])]],
    ['is shared', [tagged(['a', 'b']), tagged(['b'])]],
    ['is nested', [tagged(['a'], { path: 'meta.kind' }), tagged(['b'], { path: 'meta.kind' })]],
    ['is not in every option', [tagged(['a']), tagged(['b']), a.string()]],
    ['would hide a null', [tagged(['a']), a.ref(() => tagged(['b']), { nullable: true })]],
  ])('has none where the tag %s', (_, options) => {
    const { $schema, ...plain } = a.toJsonSchema(a.union(options));
    expect(a.toOpenApi({ One: a.union(options) }).schemas).toEqual({ One: plain });
    expect(Object.keys(plain)).toEqual(['anyOf']);
  });
});
