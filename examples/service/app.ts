import * as a from 'attrium';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { answerErrors, fail } from './errors.js';
import {
  Customer,
  editable,
  NewCustomer,
  NewOrder,
  Order,
  OrderPage,
  OrderQuery,
  PublicCustomer,
} from './models.js';
import { openApi } from './open-api.js';
import { hashPassword } from './password.js';
import type { Settings } from './settings.js';
import type { Store } from './store.js';

const bodyOf = (c: Context) => c.req.json<unknown>().catch(() => fail(400, 'The body is not JSON'));

function customerRoutes({ customers }: Store) {
  return new Hono()
    .onError(answerErrors(Customer))
    .post('/', async (c) => {
      const { email, fullName, password } = NewCustomer.parse(await bodyOf(c));
      const passwordHash = await hashPassword(password.reveal());
      const customer = await customers.insert({ email, fullName, passwordHash });
      return c.json(new PublicCustomer(customer), 201);
    })
    .get('/:id', async (c) => {
      const customer = (await customers.get(c.req.param('id'))) ?? fail(404, 'No such customer');
      return c.json(new PublicCustomer(customer));
    });
}

function orderRoutes({ orders }: Store) {
  const load = async (id: string) => (await orders.get(id)) ?? fail(404, 'No such order');
  return new Hono()
    .onError(answerErrors(Order))
    .post('/', async (c) => {
      const order = new Order(NewOrder.parse(await bodyOf(c)));
      return c.json(await orders.insert(order), 201);
    })
    .get('/', async (c) => {
      const { customerId, status, limit, offset } = OrderQuery.parseText(c.req.queries());
      const filter = { customer_id: customerId, status };
      const items = await orders.find((query) =>
        query
          .where((where) => where.and(filter))
          .orderBy('created_at', 'desc')
          .orderBy('id')
          .limit(limit)
          .offset(offset),
      );
      const count = await orders.count((query) => query.where((where) => where.and(filter)));
      return c.json(new OrderPage({ items, count }));
    })
    .get('/:id', async (c) => c.json(await load(c.req.param('id'))))
    .patch('/:id', async (c) => {
      const order = await load(c.req.param('id'));
      a.mergePatch(order, await bodyOf(c), { only: editable });
      await orders.save(order); // throws ConflictError unless the row has the order's version
      return c.json(order);
    });
}

export function createApp(store: Store, { maxBodyBytes }: Settings) {
  const tooLarge = () => fail(413, `The body has more than ${maxBodyBytes} bytes`);
  return new Hono()
    .onError(answerErrors())
    .use(bodyLimit({ maxSize: maxBodyBytes, onError: tooLarge }))
    .route('/customers', customerRoutes(store))
    .route('/orders', orderRoutes(store))
    .get('/openapi.json', (c) => c.json(openApi))
    .notFound(() => fail(404, 'No such route'));
}
