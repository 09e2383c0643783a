import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

describe.each([
  ['assignment', (instance, patch) => Object.assign(instance, patch)],
  ['assign', a.assign],
  ['mergePatch', a.mergePatch],
])('a change by %s', (_way, write) => {
  test('is refused by once, in the words of its message and as an AttributeError', () => {
    const Item = a.model({ id: a.string({ once: true, message: { once: 'locked' } }) });
    const item = new Item({ id: 'x' });
    const error = errorOf(() => write(item, { id: 'y' }));
    expect(error.issues).toMatchObject([{ path: ['id'], code: 'once', message: 'locked' }]);
    expect(error).toBeInstanceOf(a.AttributeError);
    expect(write(item, { id: 'x' }).id).toBe('x');
  });

  test('gets the message of a dict', () => {
    const check = (stock) => stock.a < 5;
    const Shop = a.model({ stock: a.dict(a.integer(), { check, message: 'too much' }) });
    const shop = new Shop({ stock: { a: 1 } });
    const { issues } = errorOf(() => write(shop, { stock: { a: 9 } }));
    expect(issues).toMatchObject([{ path: ['stock'], message: 'too much' }]);
  });

  test('goes through the convert of a dict', () => {
    const convert = (stock) => ({ ...stock, a: Math.min(stock.a, 5) });
    const shop = a.model({ stock: a.dict(a.integer(), { convert }) }).parse({ stock: { a: 1 } });
    expect(write(shop, { stock: { a: 9 } }).toJSON()).toEqual({ stock: { a: 5 } });
  });
});

test.each([a.assign, a.mergePatch])('$name reports once beside the other issues', (write) => {
  const Item = a.model({ id: a.string({ once: true }), n: a.integer({ min: 0 }) });
  const item = new Item({ id: 'x', n: 1 });
  expect(issuesOf(() => write(item, { id: 'y', n: -1 }))).toEqual(['id once', 'n min']);
});
