// Each field is declared once. What a client sends and what it sees are derived from the stored models.
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { Decimal } from 'decimal.js';

// With `enumerable`, a spread of an instance has its attributes, as its type says.
const common = { naming: 'snake_case', unknown: 'reject', enumerable: true } as const;
const id = a.uuid({ once: true, default: () => crypto.randomUUID() });
const createdAt = a.datetime({ once: true, default: () => new Date() });

export class Customer extends a.model(
  {
    id,
    email: a.email({
      takes: a.email(),
      convert: (email: string) => email.toLowerCase(),
      message: { unique: 'is already in use' },
    }),
    fullName: a.string({ trim: true, minLength: 1, maxLength: 100 }),
    passwordHash: a.string(),
    createdAt,
  },
  common,
) {}

/** As a secret, the password shows in no error and no log. */
export class NewCustomer extends a.pick(Customer, ['email', 'fullName']).extend({
  password: secret(a.string({ minLength: 12, maxLength: 200 })),
}) {}

export class PublicCustomer extends a.omit(Customer, ['passwordHash']) {}

export class Line extends a.model(
  {
    product: a.string({ minLength: 1, maxLength: 100 }),
    quantity: a.integer({ min: 1, max: 1000 }),
    unitPrice: a.decimal({ precision: 10, scale: 2, min: 0 }),
  },
  common,
) {}

export class Order extends a.model(
  {
    id,
    customerId: a.uuid({ once: true, message: { reference: 'is not a customer' } }),
    status: a.oneOf(['open', 'paid', 'shipped'], { default: 'open' }),
    lines: a.list(Line, { minLength: 1, maxLength: 100 }),
    total: a.computed(
      a.decimal({ scale: 2 }),
      ({ lines }: { lines: Line[] }) =>
        Decimal.sum(...lines.map((line) => Decimal.mul(line.unitPrice, line.quantity))).toFixed(2),
      { eager: true },
    ),
    trackingCode: a.string({ minLength: 1, maxLength: 40, nullable: true, default: null }),
    version: a.integer({ min: 0, default: 0, doc: 'Send it with a patch to detect a lost update' }),
    createdAt,
  },
  {
    ...common,
    invariants: {
      tracked: {
        field: 'trackingCode',
        check: (order) =>
          order.status !== 'shipped' || order.trackingCode !== null || 'is needed to ship',
      },
    },
  },
) {}

export class NewOrder extends a.pick(Order, ['customerId', 'lines']) {}

export const editable = ['status', 'lines', 'trackingCode', 'version'] as const;
export class OrderPatch extends a.partial(a.pick(Order, editable)) {}

export class OrderQuery extends a.partial(a.pick(Order, ['customerId', 'status'])).extend({
  limit: a.integer({ min: 1, max: 100, default: 20 }),
  offset: a.integer({ min: 0, default: 0 }),
}) {}

export class OrderPage extends a.model(
  { items: a.list(Order), count: a.integer({ doc: 'How many orders match, on all pages' }) },
  common,
) {}

export class Problem extends a.model(
  {
    message: a.string(),
    fields: a.dict(a.list(a.string()), { optional: true, doc: 'Messages by path' }),
  },
  common,
) {}
