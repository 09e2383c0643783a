import { expect, test } from 'vitest';
import { outlineOf } from './class-fields.js';

// The sources are text because a compiler would reformat real classes before the test saw them.
test.each([
  ['class A { price; }', ['price']],
  ['class{price}', ['price']],
  ['class A { price = 1; count = 2 }', ['price', 'count']],
  ['class A {\n a = 1\n b\n c = []\n d = () => {}\n e\n m() {}\n}', ['a', 'b', 'c', 'd', 'e']],
  ['class{m(){}price=1;"a b";größe;delete;get}', ['price', 'a b', 'größe', 'delete', 'get']],
  ['class A extends mix(class { inner = 1 }, { key: 1 }) { outer }', ['outer']],
  ['class A { m() { return /[}"]/.test(`}$' + '{{ a: `{` }.a}`) / 2 } price }', ['price']],
  ['class A { a = map.get\n price }', ['a', 'price']],
  ['class { constructor() { __publicField(this, "price", 1); } }', ['price']],
])('finds the fields of %j', (source, names) => {
  expect(outlineOf(source).fields).toEqual(names);
});

test.each([
  'class A { static price = 1; static\n price2; #price; [price] = 1 }',
  'class A { get price() {} set\n price(v) {} price\n() {} async *price() {} }',
  'class A { constructor(price) { this.price = price; price = 1; price; } static { price; } }',
  'class A { // price = 1\n /* price; */ m() { "}; price;"; `}\n price;`; } }',
  'class A { m() { return class { price = 1 } } }',
  'class A { #a = price; #b = this.\n price; #c = 1 +\n price; #d = typeof\n price; #e = a\n in\n b }',
  'class A { #a = price => price; #b = x ?\n price\n : price\n }',
  'class A { m() { if (x) /}/.test(y); price; } }',
  'class A{static#a=1;static price}',
  'function A() { price = 1; }',
])('raises no false alarm for %j', (source) => {
  expect(outlineOf(source).fields).toEqual([]);
});
