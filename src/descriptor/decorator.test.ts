import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as a from 'attrium';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import type { declareClasses } from '../../test/types/decorated.js';

const compilers = {
  tsc: (source: string, experimentalDecorators: boolean) =>
    ts.transpile(source, {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      experimentalDecorators,
    }),
  esbuild: (source: string, experimentalDecorators: boolean) =>
    transformSync(source, {
      loader: 'ts',
      target: 'es2022',
      format: 'cjs',
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    }).code,
};

const source = readFileSync(new URL('../../test/types/decorated.ts', import.meta.url), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'attrium-decorators-'));
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;

/** Runs compiled code from a file, which also works where code generation is forbidden. */
function load(code: string): { declareClasses: typeof declareClasses } {
  const file = join(folder, `${count++}.cjs`);
  writeFileSync(file, code);
  return createRequire(import.meta.url)(file);
}

describe.each(Object.entries(compilers))('compiled by %s', (_, compile) => {
  const compiled = load(compile(source, false));
  let made: ReturnType<typeof declareClasses>;
  beforeEach(() => {
    made = compiled.declareClasses(a);
  });

  test('@managed checks the initial value and every assignment', () => {
    const [offer, other] = [new made.Offer(), new made.Offer()];
    expect(a.isSet(offer, 'tax')).toBe(false);
    Object.assign(offer, { discount: 20, tax: 7 });
    expect(() => (offer.tax = -1)).toThrow(/Offer\.tax/);
    expect([offer.discount, offer.tax, other.discount]).toEqual([20, 7, 10]);
    expect(() => new made.BadOffer()).toThrow(/BadOffer\.discount/);
    a.unset(offer, 'tax');
    expect(() => offer.tax).toThrow(a.AttributeError);
  });

  test('@managed works on a static accessor', () => {
    expect(made.Offer.limit).toBe(5);
    expect(() => (made.Offer.limit = 0)).toThrow(/Offer\.limit/);
  });

  test('attributes are known before the first instance', () => {
    expect(a.attributesOf(made.Offer).map(({ name, owner, doc }) => [name, owner, doc])).toEqual([
      ['discount', made.Offer, 'In percent'],
      ['tax', made.Offer, 'In percent'],
      ['limit', made.Offer, undefined],
    ]);
    expect(a.attributesOf(made.Circle).map(({ name }) => name)).toEqual([
      'area',
      'grow',
      'registry',
    ]);
  });

  test('the owner is the declaring class, though a subclass is used first', () => {
    const owners = a.attributesOf(new made.Balloon()).map(({ name, owner }) => [name, owner]);
    expect(owners).toEqual([['area', made.Circle]]);
  });

  test('@lazy computes once, until assigned or unset', () => {
    const circle = new made.Circle();
    expect([circle.area, circle.grow(1), circle.area, made.runs.area]).toEqual([12, 3, 12, 1]);
    assert.deepStrictEqual(circle, new made.Circle());
    expect(Object.assign(circle, { area: 1 }).area).toBe(1);
    a.unset(circle, 'area');
    expect(circle.area).toBe(27);
    const { Circle, Balloon } = made;
    expect([Circle.registry, Balloon.registry, Circle.registry]).toEqual([1, 2, 1]);
  });

  test('@bound keeps this, and leaves overriding and super as they are', () => {
    expect(new made.Balloon().grow(1)).toBe(12);
    const circle = new made.Circle();
    const { grow } = circle;
    expect([grow(1), circle.grow, Object.keys(circle)]).toEqual([3, grow, []]);
  });

  test('@bound works on either side of another decorator, and for field initialisers', () => {
    const { inner, outer, early } = new made.Greeter();
    expect([inner(), outer(), early()]).toEqual(['HELLO', 'HELLO', 'HELLO']);
  });

  test('@cached is kept until the model changes', () => {
    const line = new made.Line({ price: 2, count: 3 });
    expect([line.total, line.total, made.runs.total]).toEqual([6, 6, 1]);
    line.count = 4;
    expect([line.total, made.runs.total]).toEqual([8, 2]);
  });

  test('a decorator in the wrong place says where it belongs', () => {
    const { field, method, bare, mistyped, hidden } = made.misuses;
    expect(field).toThrow('@managed price: expected to decorate an accessor, got a field');
    expect(method).toThrow('@lazy area: expected to decorate a getter, got a method');
    expect(bare).toThrow('@managed: expected a descriptor');
    expect(hidden).toThrow('@managed #price: expected a public member');
    expect(() => new (mistyped())()).toThrow(a.ValidationError);
  });

  test.each([
    '@a.managed(a.number()) accessor x = 1',
    '@a.managed(a.number()) x = 1',
    '@a.lazy get x() { return 1 }',
    '@a.cached get x() { return 1 }',
    '@a.bound x() {}',
  ])('the legacy form of %s names the cause', (member) => {
    const legacy = load(
      compile(`export function declareClasses(a) { class C { ${member} } }`, true),
    );
    expect(() => legacy.declareClasses(a)).toThrow(/x: .*legacy.*"experimentalDecorators"/);
  });
});
