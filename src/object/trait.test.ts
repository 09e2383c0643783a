import * as a from 'attrium';
import { expect, test } from 'vitest';

const Stored = a.trait(
  [],
  (Base) =>
    class Stored extends Base {
      static table = 'rows';
      save() {
        return ['Stored'];
      }
    },
);
const Audited = a.trait(
  [Stored],
  (Base) =>
    class Audited extends Base {
      override save() {
        return ['Audited', ...super.save()];
      }
    },
);
const Versioned = a.trait(
  [Stored],
  (Base) =>
    class Versioned extends Base {
      #version = 0;
      override save() {
        return [`Versioned ${++this.#version}`, ...super.save()];
      }
    },
);
const Other = a.trait([], (Base) => class Other extends Base {});

test('in a diamond each method runs once, in C3 order', () => {
  class Invoice extends a.inherit([Audited, Versioned]) {}
  expect(new Invoice().save()).toEqual(['Audited', 'Versioned 1', 'Stored']);
  expect(a.mro(Invoice)).toEqual([Audited, Versioned, Stored]);
  expect(a.mro(new Invoice())).toEqual(a.mro(Invoice));
  expect([a.mro(Audited), a.mro(Date), Invoice.table]).toEqual([[Audited, Stored], [], 'rows']);
});

test('instanceof knows the traits and the base, whose constructor gets the arguments', () => {
  const map = new (a.inherit([Audited], Map<string, number>))([['x', 1]]);
  expect([map instanceof Stored, map instanceof Map, map.get('x')]).toEqual([true, true, 1]);
  expect([map, null, 1].some((value: unknown) => value instanceof Versioned)).toBe(false);
});

test('a trait that the base has is not applied again', () => {
  class Parent extends a.inherit([Versioned]) {}
  expect(new (a.inherit([Audited], Parent))().save()).toEqual(['Audited', 'Versioned 1', 'Stored']);
  expect(a.mro(a.inherit([Stored], Parent))).toEqual([Versioned, Stored]);
  expect(a.mro(a.inherit([Audited, Other], Parent))).toEqual([Audited, Other, Versioned, Stored]);
});

test('an impossible order is refused with the names in conflict', () => {
  class Parent extends a.inherit([Stored]) {}
  const Unused = a.trait([Stored], (Base) => class Unused extends Base {});
  expect(() => a.inherit([Stored, Unused])).toThrow(/order of inheritance for Stored, Unused$/);
  expect(() => a.trait([Stored, Audited], (Base) => Base)).toThrow(/for Stored, Audited$/);
  expect(() => a.inherit([Stored, Other], Parent)).toThrow(/Other/);
  const Below = a.trait([Stored, Other], (Base) => class Below extends Base {});
  expect(() => a.inherit([Below], Parent)).toThrow(/Other, Parent, Stored$/);
});

test('a trait adds fields to a model', () => {
  const Empty = a.model({});
  const Counted = a.trait(
    [],
    (Base: typeof Empty) => class extends Base.extend({ views: a.integer({ min: 0 }) }) {},
  );
  class Page extends a.model({ title: a.string() }) {}
  class Article extends a.inherit([Counted, Audited], Page) {}
  const article = Article.parse({ title: 'Dune', views: 1 });
  expect(article.toJSON()).toEqual({ title: 'Dune', views: 1 });
  expect(() => (article.views = -1)).toThrow(/Article\.views/);
  expect([article instanceof Counted, article.save()]).toEqual([true, ['Audited', 'Stored']]);
  expect(a.attributesOf(Page).map(({ name }) => name)).toEqual(['title']);
});

test('refuses bad arguments', () => {
  expect(() => a.inherit(Stored as never)).toThrow('expected an array of traits');
  expect(() => a.inherit([Stored, Date as never])).toThrow('a trait at index 1, got a function');
  expect(() => a.inherit([Stored, Stored])).toThrow('Stored is listed twice');
  expect(() => a.inherit([], null as never)).toThrow('expected a class as the base');
  expect(() => a.inherit([a.trait([], () => class {})])).toThrow('extends its argument');
  expect(() => a.inherit([a.trait([], (Base) => Base)])).toThrow('a new class');
});
