import * as a from 'attrium';
import { bbox } from 'attrium/geo';
import { secret } from 'attrium/secret';
import { interval } from 'attrium/temporal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textReader } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const { list, dict, tuple, string, number, boolean, ref, union, model } = a;

/** The JSON of the field `v`, read from a query or a record. */
function read(field, input, options?) {
  const record = typeof input === 'string' ? new URLSearchParams(input) : input;
  return model({ v: field }).parseText(record, options).toJSON().v;
}

const Line = model({ n: number() });
const Pair = model({ n: number(), m: number({ optional: true }) });
const Card = model({ type: a.oneOf(['card'], { path: 'meta.type' }), n: number() });
const Cash = model({ type: a.oneOf(['cash'], { path: 'meta.type' }) });
const foreign = { '~standard': { version: 1, vendor: 'any', validate: (value) => ({ value }) } };
const point = () => tuple([number(), number()]);

test.each([
  ['v=&v=blue', list(string({ optional: true })), [undefined, 'blue']],
  ['v=', list(string({ optional: true })), [undefined]],
  ['v[0]=1&v[1]=&v[2]=3', list(number({ nullable: true })), [1, null, 3]],
  ['v=&v=2', list(ref(() => number({ nullable: true }))), [null, 2]],
  ['v[10]=2&v[9]=1&v[3]=', list(number()), [1, 2]],
  ['v[0].n=1&v[1].n=', list(Line), [{ n: 1 }]],
  ['v[old][n]=1&v[new][n]=2', list(Line), [{ n: 1 }, { n: 2 }]],
  ['v[][n]=1', list(Line), [{ n: 1 }]],
  ['v[][n]=1&v[][m]=2&v[][n]=3&v[][m]=', list(Pair), [{ n: 1, m: 2 }, { n: 3 }]],
  ['v[0][0]=1&v[0][1]=2&v[1][]=3', list(list(number())), [[1, 2], [3]]],
  ['v[0]=1&v[1]=2', point(), [1, 2]],
  ['v=1&v=2', point(), [1, 2]],
  ['v[1]=2', tuple([number({ nullable: true }), number()]), [null, 2]],
  ['v[price][gte]=1', dict(dict(number())), { price: { gte: 1 } }],
  ['v[a.b][c.d]=1', dict(dict(number())), { 'a.b': { 'c.d': 1 } }],
  ['v.example.com=1&v.b=', dict(number()), { 'example.com': 1 }],
  ['v.example.com=1&v.b.0=2', dict(list(number())), { 'example.com': [1], b: [2] }],
  ['v[__proto__][x]=1', dict(dict(number())), JSON.parse('{"__proto__":{"x":1}}')],
  ['v[0]=1', ref(() => list(number())), [1]],
  ['v[0]=1', union([string(), list(number())]), [1]],
  ['v[a]=1', union([list(number()), dict(number())]), { a: 1 }],
  ['v[meta][type]=card&v[n]=1', union([Cash, Card]), { meta: { type: 'card' }, n: 1 }],
  ['v=["a","b"]', list(string()), ['a', 'b']],
  ['v=["a","b"]', list(a.json()), ['a', 'b']],
  ['v=[""," 1"]', list(string()), ['', ' 1']],
  ['v=["a","b"]', list(string(), { minLength: 2, convert: (cells) => cells }), ['a', 'b']],
  ['v=["a"]', list(string(), { convert: (cells) => JSON.parse(cells[0]) }), ['a']],
  ['v=[]', list(string()), []],
  ['v=[draft]', list(string()), ['[draft]']],
  ['v[]=["a"]', list(string()), ['["a"]']],
  ['v=[1,2]', list(point()), [[1, 2]]],
  ['v=[[1,2]]', list(point()), [[1, 2]]],
  ['v=a,b', list(string()), ['a,b']],
  ['v=a, b,&v=c', list(string(), { separator: ',' }), ['a', 'b', 'c']],
  ['v[0]=a,b', list(string(), { separator: ',' }), ['a,b']],
  ['v=[2024]', list(string()), ['[2024]']],
  ['v=[2024]', list(string(), { convert: (cells) => cells }), ['[2024]']],
  ['v=["quoted" title]', list(string()), ['["quoted" title]']],
  ['v=[{x}]', list(string()), ['[{x}]']],
  ['v[0]=1&v[2]=3', list(number({ nullable: true })), [1, null, 3]],
  ['v[1]=1&v[]=3', list(ref(() => number({ nullable: true }))), [null, 1, 3]],
  ['v[1]=on', list(boolean({ optional: true })), [undefined, true]],
  ['v[1][a]=1', list(dict(number({ optional: true }))), [{ a: 1 }]],
  ['v[a][b]=1&v.c[0]=2&v[d][]=3', a.json(), { a: { b: '1' }, c: ['2'], d: ['3'] }],
  ['v[a]=1', foreign, { a: '1' }],
  ['v[a]=', a.json({ optional: true }), undefined],
  ['v[start]=2024-05-17&v[end]=', interval({ optional: true }), '2024-05-17/'],
  ['v.net=2&v=1', number(), 1],
  ['v=&v[en]=x', string({ optional: true }), undefined],
  ['v=0&v=1', boolean(), true],
  ['v=true&v=false', boolean(), true],
  ['v[0]=0&v[1]=0&v[1]=1', list(boolean()), [false, true]],
])('%s is read (%#)', (query, field, expected) => {
  expect(read(field, query)).toEqual(expected);
});

test.each([
  ['v[0].n=1&v[1].n=&v[2].n=x', list(Line), 'v.2.n type'],
  ['v=1&v=&v=x', list(number()), 'v.2 type'],
  ['v[7]=x', list(number()), 'v.7 type'],
  ['v[x]=1', list(string()), 'v.0 type'],
  ['v[][n]=1&v[][n]=2&v[][m]=3', list(Pair), 'v index'],
  ['v[0]=1&v[2]=2', point(), 'v index'],
  ['v[0]=1', point(), 'v.1 required'],
  ['v=["a",]', list(number()), 'v format'],
  ['v=[1,"x"]', list(number()), 'v.1 type'],
  ['v=["a",1]', list(string(), { minLength: 2 }), 'v.1 type'],
  ['v[999999999]=1', list(number({ nullable: true })), 'v index'],
  ['v[en]=x', string({ optional: true }), 'v type'],
  ['v[a][b]=1', foreign, 'v type'],
  ['v[][a]=1', a.json({ optional: true }), 'v index'],
  ['v=1&v=1', boolean(), 'v type'],
])('%s is refused (%#)', (query, field, issue) => {
  expect(issuesOf(() => read(field, query))).toEqual([issue]);
});

test('qs makes an object of a long array, which is read in order', () => {
  const items = Array.from({ length: 25 }, (_item, n) => ({ n }));
  const v = { ...items.map(({ n }) => ({ n: `${n}` })) };
  expect(read(list(Line), { v })).toEqual(items);
  expect(read(dict(list(Line)), { v: { 'a.b': v } })).toEqual({ 'a.b': items });
});

test('a column beside a simple field is a key of its own', () => {
  const Kept = model({ v: number(), box: boolean() }, { unknown: 'keep' });
  const row = { V: '1', 'v.net': '2', 'box.label': 'x' };
  const kept = Kept.parseText(row, { keys: 'loose', form: true });
  expect(kept.toJSON()).toEqual({ v: 1, box: false, 'v.net': '2', 'box.label': 'x' });
  expect(() => read(bbox({ optional: true }), { 'v[0]': '1' })).toThrow(/bounding box/);
});

describe('a secret reads cells as the field in it does', () => {
  const Db = model({ password: string() });
  const Prefs = model({ news: boolean() });
  const optional = { optional: true };

  test.each([
    ['v.password=X', secret(Db, optional), { password: 'X' }],
    ['v=&v.password=X', secret(Db), { password: 'X' }],
    ['v.password=', secret(Db, optional), undefined],
    ['v[k]=1', secret(dict(number()), optional), { k: 1 }],
    ['v[0]=a', secret(list(string()), optional), ['a']],
    ['v=["a","b"]', secret(list(string())), ['a', 'b']],
    ['v=0&v=1', secret(boolean()), true],
    ['', secret(boolean(), { default: true }), false],
    ['', secret(list(string())), []],
    ['', secret(Prefs, { default: { news: true } }), { news: false }],
  ])('%s (%#)', (query, v, expected) => {
    const Kept = model({ v }, { unknown: 'keep' });
    const kept = Kept.parseText(new URLSearchParams(query), { form: true });
    expect(JSON.stringify(kept.v?.reveal())).toBe(JSON.stringify(expected));
    expect(Object.keys(kept.toJSON()).filter((key) => key !== 'v')).toEqual([]);
  });

  test('in a dict too', () => {
    const { v } = model({ v: dict(secret(Db)) }).parseText({ 'v[main][password]': 'X' });
    expect(v.main.reveal().password).toBe('X');
  });
});

test('keys without end are refused', () => {
  expect(() => read(a.json(), `v${'[0]'.repeat(5000)}=1`)).toThrow(/256 levels/);
  const nested = list(ref(() => nested));
  expect(() => read(nested, `v${'[0]'.repeat(5000)}=1`)).toThrow(/256 levels/);
});

describe('in a form', () => {
  const form = { form: true };
  const Prefs = model({ news: boolean({ default: true }), theme: string({ default: 'light' }) });

  test.each([
    [boolean({ default: true }), false],
    [ref(() => boolean({ default: true })), false],
    [ref(() => Prefs), { news: false, theme: 'light' }],
    [ref(() => Prefs, { default: { theme: 'dark' } }), { news: false, theme: 'dark' }],
    [ref(() => Prefs, { optional: true }), undefined],
  ])('a box without a key is not ticked (%#)', (field, expected) => {
    expect(read(field, '', form)).toEqual(expected);
  });

  test('a box keeps its place in a list', () => {
    expect(read(list(boolean()), 'v[0]=on&v[2]=on', form)).toEqual([true, false, true]);
    expect(() => read(list(boolean()), 'v[999999999]=on', form)).toThrow(/skips over/);
  });

  test('form: false lets FormData have defaults', () => {
    expect(read(boolean({ default: true }), new FormData(), { form: false })).toBe(true);
  });
});

describe('loose keys', () => {
  const loose = { keys: 'loose' } as const;
  const Item = model({ unitPrice: number({ default: 0 }), name: string({ default: '' }) });

  test('match whatever the case, spaces, _ and -, row after row', () => {
    const keys = ['Unit Price ', 'UNIT_PRICE', '\uFEFFunit-price', 'unitPrice', 'unitPrice'];
    const rows = keys.map((key) => ({ 'No. of copies': '1', [key]: '5' }));
    expect(rows.map((row) => Item.parseText(row, loose).unitPrice)).toEqual([5, 5, 5, 5, 5]);
    expect(Item.parseText({ UnitPrice: '5' }, loose).unitPrice).toBe(5);
    expect(Item.parseText({ UnitPrice: '5' }).unitPrice).toBe(0);
  });

  test('reach nested models and tags', () => {
    const query = 'V[Meta][TYPE]=card&V.N=1';
    expect(read(union([Cash, Card]), query, loose)).toEqual({ meta: { type: 'card' }, n: 1 });
  });

  test('report every issue of a row', () => {
    const row = { UnitPrice: 'x', Name: ['a', 'b'] };
    expect(issuesOf(() => Item.parseText(row, loose))).toEqual(['unitPrice type', 'name type']);
  });

  test('are refused if two match', () => {
    expect(issuesOf(() => Item.parseText({ name: 'a', Name: '' }, loose))).toEqual(['name unique']);
    const Alike = model({ ab: string(), a_b: string() });
    expect(() => Alike.parseText({ AB: '1' }, loose)).toThrow(/alike/);
  });

  test('are not unknown keys', () => {
    const parse = (unknown, row) => Item.extend({}, { unknown }).parseText(row, loose).toJSON();
    expect(parse('reject', { Name: 'a' }).name).toBe('a');
    expect(() => parse('reject', { Name: 'a', x: '1' })).toThrow(/unknown key/);
    expect(parse('keep', { Name: 'a', X: '1' })).toEqual({ name: 'a', unitPrice: 0, X: '1' });
  });
});

test('any instance, written as a form, reads back the same', () => {
  const text = fc.string({ minLength: 1 });
  const key = fc.stringMatching(/^[a-z][a-z .]{0,3}$/);
  const orNull = (values) => fc.option(values, { nil: null, freq: 3 });
  const some = { minLength: 1, maxLength: 3 };
  const { shape } = fc.letrec((tie) => ({
    shape: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        [string(), text],
        [number(), fc.integer()],
        [number({ nullable: true }), orNull(fc.integer())],
        [boolean(), fc.boolean()],
      ),
      tie('shape').map(([field, values]) => [list(field), fc.array(values, some)]),
      tie('shape').map(([field, values]) => [
        dict(field),
        fc.dictionary(key, values, { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
      ]),
      tie('shape').map(([field, values]) => [ref(() => field), values]),
      tie('shape').map(([field, values]) => [
        union([a.oneOf(['none']), list(field)]),
        fc.array(values, some),
      ]),
      fc
        .tuple(tie('shape'), tie('shape'))
        .map(([[x, xs], [y, ys]]) => [tuple([x, y]), fc.tuple(xs, ys)]),
      // A row of blanks is no item, so each model has a cell that is filled.
      tie('shape').map(([x, xs]) => [model({ id: string(), x }), fc.record({ id: text, x: xs })]),
    ),
  }));

  function pairsOf(name, value, dots) {
    if (typeof value === 'boolean')
      return value
        ? [
            [name, '0'],
            [name, '1'],
          ]
        : [[name, '0']];
    if (typeof value !== 'object' || !value) return [[name, `${value ?? ''}`]];
    return Object.entries(value).flatMap(([step, part]) =>
      pairsOf(dots && !step.includes('.') ? `${name}.${step}` : `${name}[${step}]`, part, dots),
    );
  }

  const cases = shape.chain(([field, values]) => values.map((value) => ({ field, value })));
  const property = fc.property(
    cases,
    fc.boolean(),
    fc.boolean(),
    ({ field, value }, dots, form) => {
      const Holder = model({ v: field });
      const json = Holder.parse({ v: value }).toJSON();
      const query = new URLSearchParams(pairsOf('v', json.v, dots));
      expect(Holder.safeParseText(query, { form }).data?.toJSON(), `${query}`).toEqual(json);
    },
  );
  fc.assert(property, { seed: 12, numRuns: 150 });
});

test('JSON that breaks a rule of its list is refused, and not taken for one item', () => {
  const Post = a.model({ tags: list(string({ minLength: 1 }), { unique: true }) });
  const codeOf = (tags) => Post.safeParseText({ tags }).error?.issues[0].code;
  expect(['["a","a"]', '["a",""]'].map(codeOf)).toEqual(['unique', 'minLength']);
});

test('what a form library gives for an empty input is missing', () => {
  const read = (field, value) => textReader(field)(value);
  for (const empty of [null, Number.NaN, new Date(Number.NaN)]) {
    for (const kind of [
      a.number,
      a.datetime,
      (options) => a.oneOf([1, 2], options),
      (options) => a.union([a.number(), a.date()], options),
    ]) {
      expect(read(kind(), empty)).toEqual({ refused: 'required' });
      expect(read(kind({ optional: true }), empty)).toBe(undefined);
      expect(read(kind({ nullable: true }), empty)).toBe(null);
    }
    expect(read(a.number({ default: 3, convert: Number }), empty)).toBe(3);
  }
  for (const field of [
    a.json(),
    a.oneOf([1, null]),
    a.union([a.string({ optional: true }), a.number({ nullable: true })]),
  ])
    expect(read(field, null)).toBe(null);
});

test('the gaps of all lists in one parse share a limit', () => {
  const Grid = a.model({ rows: a.list(a.model({ cells: a.list(a.integer({ optional: true })) })) });
  const form = (count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, row) => [`rows[${row}][cells][1000]`, '1']),
    );
  for (let round = 0; round < 3; round++)
    expect(Grid.parseText(form(20)).rows[19].cells).toHaveLength(1001);
  expect(errorOf(() => Grid.parseText(form(5000))).issues).toMatchObject([
    { path: ['rows', 20, 'cells'], code: 'index', limit: 20_000 },
  ]);
  expect(Grid.parseText(form(20)).rows).toHaveLength(20);
});
