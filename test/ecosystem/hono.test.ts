import { sValidator } from '@hono/standard-validator';
import * as a from 'attrium';
import { Hono } from 'hono';
import { testClient } from 'hono/testing';
import { expect, test } from 'vitest';
import { typeOf } from '../types/expect.js';
import { Book } from './shop.js';

const app = new Hono()
  .post('/standard', sValidator('json', a.standard(Book)), (c) => {
    const book = c.req.valid('json');
    typeOf(book).is<Book>();
    return c.json({ label: book.label, book });
  })
  .post('/class', sValidator('json', Book), (c) => {
    const book = c.req.valid('json');
    typeOf(book.price).is<number>();
    return c.json({ label: book instanceof Book && book.label, book });
  });
const client = testClient(app);

test.each(['standard', 'class'] as const)('/%s hands the route an instance', async (route) => {
  const json = { title: 'Dune', price: 12, sale_price: 9, authors: [{ name: 'Frank Herbert' }] };
  const response = await client[route].$post({ json });
  expect(await response.json()).toEqual({
    label: 'Dune (12)',
    book: { ...json, sold: '0', authors: [{ name: 'Frank Herbert', is_living: true }] },
  });
});

test.each(['standard', 'class'] as const)('/%s answers 400 with every issue', async (route) => {
  const json = { title: 'Dune', price: 12, sale_price: 15, sold: '-1', authors: [{ name: '' }] };
  const response = await client[route].$post({ json });
  expect(response.status).toBe(400);
  expect(await response.json()).toMatchObject({
    error: [
      { path: ['sold'], code: 'min', limit: '0', message: 'expected at least 0, got -1' },
      { path: ['authors', 0, 'name'], code: 'minLength' },
      { path: ['sale_price'], code: 'invariant' },
    ],
  });
});

test('the client is typed by what the route takes', async () => {
  // @ts-expect-error: a price is a number
  const response = await client.standard.$post({ json: { title: 'Dune', price: '12' } });
  expect(response.status).toBe(400);
});

test('the query validator reads text', async () => {
  const Search = a.model({
    limit: a.integer({ max: 50, default: 10 }),
    tag: a.list(a.string(), { default: () => [] }),
    exact: a.boolean({ optional: true }),
  });
  const search = new Hono().get(
    '/',
    sValidator('query', a.standard(Search, { text: true })),
    (c) => {
      typeOf(c.req.valid('query').limit).is<number>();
      return c.json(c.req.valid('query'));
    },
  );
  const answer = async (query: string) => (await search.request(`/?${query}`)).json();
  expect(await answer('limit=3&tag=a')).toEqual({ limit: 3, tag: ['a'] });
  expect(await answer('tag=a&tag=b&exact=false')).toEqual({
    limit: 10,
    tag: ['a', 'b'],
    exact: false,
  });
  expect((await testClient(search).index.$get({ query: { limit: '51' } })).status).toBe(400);
});

test('a list is a body', async () => {
  const bulk = new Hono().post('/', sValidator('json', a.standard(a.list(Book))), (c) =>
    c.json(c.req.valid('json').map((book) => book.label)),
  );
  const json = [{ title: 'Dune', price: 12, authors: [{ name: 'Frank Herbert' }] }];
  expect(await (await testClient(bulk).index.$post({ json })).json()).toEqual(['Dune (12)']);
});
