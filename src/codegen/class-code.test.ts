import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Novel } from '../../test/fixtures/novel.js';
import { errorOf } from '../../test/support/refusal.js';

test('the suite runs in the mode that it claims', () => {
  const setter = Object.getOwnPropertyDescriptor(
    Object.getPrototypeOf(Novel.prototype),
    'price',
  ).set;
  const generated = process.env.ATTRIUM_MODE === 'generated';
  expect(/this\[price_slot_\d+\] = value/.test(String(setter))).toBe(generated);
  if (!generated) expect(() => new Function('')).toThrow(EvalError);
});

test('any text serves as the name of a field', () => {
  const names = ['a"b', 'class', "');throw 1;//", '\u2028\n*/', '`\\', '0'];
  const Odd = a.model(Object.fromEntries(names.map((name) => [name, a.list(a.number())])));
  const data = Object.fromEntries(names.map((name, index) => [name, [index]]));
  const odd = Odd.parse(data);
  expect(odd.toJSON()).toEqual(data);
  for (const name of names)
    expect(errorOf(() => odd[name].push('x')).issues[0].path).toEqual([name, 1]);
  expect(() => a.model({ constructor: a.string() })).toThrow(/reserved name.*path/);
});
