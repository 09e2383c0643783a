import { createTRPCClient, httpLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { typeOf } from '../types/expect.js';
import { Book } from './shop.js';

class Asserting extends Book {
  static assert(): void {}
}

const t = initTRPC.create({
  errorFormatter: ({ shape, error }) => ({
    ...shape,
    data: { ...shape.data, issues: (error.cause as { issues?: a.Issue[] } | undefined)?.issues },
  }),
});

const router = t.router({
  standard: t.procedure.input(a.standard(Book)).mutation(({ input }) => {
    typeOf(input).is<Book>();
    return input.label;
  }),
  class: t.procedure.input(Book).mutation(({ input }) => input instanceof Book && input.label),
  asserting: t.procedure.input(a.standard(Asserting)).mutation(({ input }) => input.label),
  misled: t.procedure.input(Asserting).mutation(({ input }) => input === undefined),
  stored: t.procedure.output(a.standard(Book)).query(() => ({ title: 'Dune', price: 12 })),
  instance: t.procedure.query(() => new Book({ title: 'Dune', price: 12, salePrice: 9 })),
});

const client = createTRPCClient<typeof router>({
  links: [
    httpLink({
      url: 'http://localhost/trpc',
      fetch: (url, init) =>
        fetchRequestHandler({ endpoint: '/trpc', router, req: new Request(url, init as never) }),
    }),
  ],
});

const routes = ['standard', 'class', 'asserting'] as const;

test.each(routes)('%s hands the procedure an instance of the subclass', async (route) => {
  expect(await client[route].mutate({ title: 'Dune', price: 12, sold: '3' })).toBe('Dune (12)');
});

test.each(routes)('%s refuses bad input as a bad request, with its issues', async (route) => {
  await expect(client[route].mutate({ title: '', price: 12, sold: '-1' })).rejects.toMatchObject({
    data: { code: 'BAD_REQUEST', issues: [{ path: ['title'] }, { path: ['sold'], limit: '0' }] },
  });
});

test('tRPC takes a static assert of the bare class for its validator', async () => {
  expect(await client.misled.mutate({ title: '', price: -1 })).toBe(true);
});

test('an instance reaches the client as its JSON, and is typed so', async () => {
  expect(await client.stored.query()).toEqual({ title: 'Dune', price: 12, sold: '0', authors: [] });
  const book = await client.instance.query();
  typeOf(book.sold).is<string>();
  expect(book.sale_price).toBe(9);
});

test('the client is typed by what the procedure takes', async () => {
  // @ts-expect-error: a price is required
  await expect(client.standard.mutate({ title: 'Dune' })).rejects.toThrow('required, but missing');
});
