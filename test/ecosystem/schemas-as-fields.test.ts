import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { scope, type } from 'arktype';
import * as a from 'attrium';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { errorOf, issuesOf } from '../support/refusal.js';
import { typeOf } from '../types/expect.js';

interface Address {
  city: string;
  floors: number[];
}
interface Tree {
  name: string;
  children: Tree[];
}

interface Library {
  address: a.StandardSchema<Address>;
  optional: a.StandardSchema<string | undefined>;
  length: a.StandardSchema<string, number>;
  dated: a.StandardSchema<{ at: Date }>;
  tree: a.StandardSchema<Tree>;
}

const zodTree: z.ZodType<Tree, Tree> = z.lazy(() =>
  z.object({ name: z.string(), children: z.array(zodTree) }),
);
const valibotTree: v.GenericSchema<Tree> = v.lazy(() =>
  v.object({ name: v.string(), children: v.array(valibotTree) }),
);

const libraries = {
  zod: {
    address: z.object({ city: z.string().min(1), floors: z.array(z.number()) }),
    optional: z.string().optional(),
    length: z.string().transform((text) => text.length),
    dated: z.object({ at: z.date() }),
    tree: zodTree,
  },
  valibot: {
    address: toStandardJsonSchema(
      v.object({ city: v.pipe(v.string(), v.minLength(1)), floors: v.array(v.number()) }),
    ) as never as a.StandardSchema<Address>,
    optional: v.optional(v.string()),
    length: v.pipe(
      v.string(),
      v.transform((text) => text.length),
    ),
    dated: v.object({ at: v.date() }),
    tree: toStandardJsonSchema(valibotTree) as never as a.StandardSchema<Tree>,
  },
  arktype: {
    address: type({ city: 'string > 0', floors: 'number[]' }),
    optional: type('string | undefined'),
    length: type('string').pipe((text) => text.length),
    dated: type({ at: 'Date' }),
    tree: scope({ tree: { name: 'string', children: 'tree[]' } }).export().tree,
  },
} satisfies Record<string, Library>;

const home = (): Address => ({ city: 'Porto', floors: [1] });

describe.each(Object.entries<Library>(libraries))('a schema of %s as a field', (_name, schemas) => {
  class Shop extends a.model({
    address: schemas.address,
    note: schemas.optional,
    branches: a.list(schemas.address, { unique: true, default: () => [] }),
  }) {}

  test('checks construction, assignment and push, with whole paths', () => {
    const bad = { city: '', floors: [1, 'two'] } as Address;
    const at = (...above: unknown[]) => [
      [...above, 'city'],
      [...above, 'floors', 1],
    ];
    const pathsOf = (run: () => unknown) => errorOf(run).issues.map(({ path }) => path);
    const shop = new Shop({ address: home() });
    expect(pathsOf(() => Shop.parse({ address: bad }))).toStrictEqual(at('address'));
    expect(pathsOf(() => (shop.address = bad))).toStrictEqual(at('address'));
    expect(pathsOf(() => shop.branches.push(bad))).toStrictEqual(at('branches', 0));
    expect(shop.toJSON()).toStrictEqual({ address: home(), branches: [] });
  });

  test('is required unless the schema takes undefined', () => {
    expect(issuesOf(() => Shop.parse({}))).toEqual(['address required']);
    expect(issuesOf(() => Shop.parse({ address: home(), note: 1 }))).toEqual(['note schema']);
  });

  test('cannot be changed in place, by the result or by the input', () => {
    const given = home();
    const shop = new Shop({ address: given });
    expect(() => (shop.address.city = '')).toThrow(TypeError);
    expect(() => shop.address.floors.push(2)).toThrow(TypeError);
    given.floors.push(2);
    shop.toJSON().address.floors.push(2);
    expect(shop.address).toEqual(home());

    const event = new (a.model({ when: schemas.dated }))({ when: { at: new Date(0) } });
    event.when.at.setFullYear(1);
    expect(event.when.at).toEqual(new Date(0));
  });

  test('reads a getter of its input once', () => {
    const city = vi.fn().mockReturnValueOnce('Porto').mockReturnValue('');
    const address = Object.defineProperty(home(), 'city', { get: city, enumerable: true });
    expect(new Shop({ address }).address.city).toBe('Porto');
  });

  test('is watched, copied and compared like any field', () => {
    const shop = new Shop({ address: home(), branches: [home()] });
    const listener = vi.fn();
    a.watch(shop, listener);
    const before = a.copy(shop);
    expect(a.equals(shop, before)).toBe(true);
    expect(issuesOf(() => shop.branches.push(home()))).toEqual(['branches.1 unique']);
    shop.address = { ...shop.address, city: 'Faro' };
    expect(a.equals(shop, before)).toBe(false);
    const change = { path: ['address'], from: home(), to: { city: 'Faro', floors: [1] } };
    expect(listener.mock.calls).toEqual([[[change]]]);
  });

  test('holds what the schema gives, and takes options through ref', () => {
    const Word = a.model({
      size: a.ref(() => schemas.length, { path: 'text', once: true, default: 'abc' }),
    });
    expect(new Word().size).toBe(3);
    const word = Word.parse({ text: 'hello' });
    expect(word.size).toBe(5);
    expect(issuesOf(() => a.assign(word, { size: 'hi' }))).toEqual(['size once']);
  });

  test('guards an attribute of any class, through ref', () => {
    class Letter {
      declare to: Address;
    }
    expect(() => a.define(Letter, { to: schemas.address as never })).toThrow('ref(() => schema)');
    a.define(Letter, { to: a.ref(() => schemas.address) });
    const letter = new Letter();
    letter.to = home();
    expect(issuesOf(() => (letter.to = { ...home(), city: '' }))).toEqual(['to.city schema']);
    expect(letter.to).toEqual(home());
  });

  test('keeps to the limits on nesting, issues and messages', () => {
    const Garden = a.model({ tree: schemas.tree });
    const cyclic: Tree = { name: 'loop', children: [] };
    cyclic.children.push(cyclic);
    expect(issuesOf(() => new Garden({ tree: cyclic }))).toEqual(['tree depth']);
    const many = errorOf(() => Shop.parse({ address: { city: 'x', floors: Array(500).fill('') } }));
    expect([many.issues.length, many.truncated]).toEqual([100, true]);
    const long = errorOf(() => Shop.parse({ address: { city: 'x', floors: ['x'.repeat(9999)] } }));
    expect(long.message.length).toBeLessThan(400);
  });

  test.each(['draft-2020-12', 'draft-07'] as const)('brings its JSON Schema to %s', (target) => {
    const Garden = a.model({ address: schemas.address, old: schemas.tree, young: schemas.tree });
    const ajv = target === 'draft-07' ? new Ajv() : new Ajv2020();
    const takes = ajv.compile(a.toJsonSchema(Garden, { target }));
    const tree = (name: unknown) => ({ name: 'a', children: [{ name, children: [] }] });
    const good = { address: home(), old: tree('b'), young: tree('c') };
    const all = [good, { ...good, young: tree(1) }, { ...good, address: { city: '', floors: [] } }];
    expect(all.map((one) => takes(one))).toEqual([true, false, false]);
  });
});

test('the types of a schema are those of its attribute', () => {
  const Mixed = a.model({
    zod: libraries.zod.length,
    valibot: libraries.valibot.length,
    arktype: libraries.arktype.length,
    size: z.enum(['s', 'm']).default('m'),
    notes: a.list(v.nullable(v.string())),
    address: a.ref(() => libraries.arktype.address, { optional: true }),
  });
  const mixed = new Mixed({ zod: 'a', valibot: 'ab', arktype: 'abc', notes: [null] });
  typeOf([mixed.zod, mixed.valibot, mixed.arktype]).is<number[]>();
  typeOf(mixed.size).is<'s' | 'm'>();
  typeOf(mixed.notes).is<(string | null)[]>();
  typeOf(mixed.address).is<{ city: string; floors: number[] } | undefined>();
  expect(mixed.toJSON()).toEqual({ zod: 1, valibot: 2, arktype: 3, size: 'm', notes: [null] });
  // @ts-expect-error: the input of the transform is text
  expect(issuesOf(() => a.assign(mixed, { arktype: 3 }))).toEqual(['arktype schema']);
});

test.each([
  ['zod', z.string().refine(async () => true)],
  [
    'valibot',
    v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
  ],
])('an async schema of %s gets a clear error', (vendor, name) => {
  const User = a.model({ name });
  const problem = `${vendor} schema: an async schema cannot guard a write`;
  expect(() => User.safeParse({ name: 'x' })).toThrow(problem);
});

test('sets, maps and bigints are protected, compared and located', () => {
  const Bag = a.model({
    ids: a.ref(() => z.set(z.bigint()), { once: true }),
    sizes: v.optional(v.map(v.symbol(), v.number())),
  });
  const bag = new Bag({ ids: new Set([1n]) });
  bag.ids.add(2n);
  bag.ids = new Set([1n]);
  expect(issuesOf(() => (bag.ids = new Set([2n])))).toEqual(['ids once']);
  const sizes = new Map([[Symbol('big'), 'x' as never]]);
  expect(issuesOf(() => (bag.sizes = sizes))).toEqual(['sizes.Symbol(big) schema']);
});

test('an item of a set, which has no key, has its issue at the set', () => {
  const Bag = a.model({ ids: v.set(v.number()) });
  expect(issuesOf(() => Bag.parse({ ids: new Set(['x']) }))).toEqual(['ids schema']);
});

test('a schema with a default is optional as input and required as output', () => {
  const Shirt = a.model({ size: z.string().default('m'), note: z.string().optional() });
  expect(a.toJsonSchema(Shirt).required).toBeUndefined();
  expect(a.toJsonSchema(Shirt, { io: 'output' }).required).toEqual(['size']);
});

test('a schema without a JSON Schema takes anything there, and says why', () => {
  expect(a.toJsonSchema(a.model({ at: z.date(), name: v.string() })).properties).toEqual({
    at: { $comment: expect.stringContaining('Date cannot be represented') },
    name: { $comment: 'This valibot schema offers no JSON Schema.' },
  });
});
