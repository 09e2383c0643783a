import * as a from 'attrium';
import { afterEach, expect, test, vi } from 'vitest';
import { dune } from '../../test/fixtures/novel.js';
import { heardBy } from '../../test/fixtures/order.js';
import { errorOf } from '../../test/support/refusal.js';

test('giving back the value that is there changes nothing', () => {
  const Mixed = a.model({
    list: a.list(a.number({ convert: (n) => n * 2 })),
    json: a.json(),
    at: a.datetime(),
  });
  const mixed = new Mixed({ list: [1], json: { a: 1 }, at: '2021-01-01T00:00:00+02:00' });
  const { list, json, at } = mixed;
  const heard = heardBy(mixed);
  Object.assign(mixed, { list, json, at });
  list.push(2);
  expect(mixed.list).toEqual([2, 4]);
  expect(heard).toHaveLength(1);
});

afterEach(() => vi.unstubAllEnvs());

test('a bad write is refused in production too', () => {
  vi.stubEnv('NODE_ENV', 'production');
  const book = dune();
  expect(errorOf(() => (book.price = 120)).message).toBe(
    'Novel.price: expected at most 100, got 120',
  );
  expect(book.price).toBe(12);
});
