// The shapes of the everyday suite. `child(shape)` gives the rule for a nested model of that shape.
import { goodRecords } from './shapes.js';

const text = (maxLength) => ({ kind: 'string', minLength: 1, maxLength });
const count = { kind: 'integer', min: 1, max: 100 };
const amount = { kind: 'number', min: 0, max: 1000 };
const choice = (...values) => ({ kind: 'oneOf', values });

/** A row of a CSV file. */
export const row = {
  id: { kind: 'integer', min: 1, max: 1_000_000 },
  title: text(200),
  price: amount,
  copies: count,
  format: choice('hardback', 'paperback', 'audio'),
};

/** Sixteen fields of the sorts that a service receives. */
export const customer = (child) => ({
  id: { kind: 'uuid' },
  email: { kind: 'email' },
  name: text(100),
  website: { kind: 'url' },
  born: { kind: 'date' },
  createdAt: { kind: 'datetime' },
  updatedAt: { kind: 'datetime' },
  phone: { ...text(30), optional: true },
  note: { ...text(500), optional: true },
  tier: { ...choice('free', 'plus', 'business'), default: 'free' },
  active: { kind: 'boolean' },
  visits: { kind: 'integer', min: 0, max: 100_000 },
  balance: amount,
  tags: { kind: 'list', item: text(30), length: 3 },
  labels: { kind: 'dict', item: text(60) },
  address: child({ street: text(100), city: text(60), zip: text(12), country: choice('DE', 'FR') }),
});

/** Customers of which every second leaves out what it may. */
export const customers = (shape, length) =>
  JSON.parse(
    JSON.stringify(
      goodRecords(shape, length).map((whole, index) =>
        index % 2 ? { ...whole, phone: undefined, note: undefined, tier: undefined } : whole,
      ),
    ),
  );

/** Twenty events of four sorts, told apart by `type`. */
export function feed(child) {
  const options = [
    { type: choice('viewed'), page: text(200), seconds: amount },
    { type: choice('searched'), query: text(200), hits: count },
    { type: choice('added'), sku: text(20), count, price: amount },
    { type: choice('paid'), total: amount, method: choice('card', 'bank') },
  ].map(child);
  return { events: { kind: 'list', length: 20, item: { kind: 'union', tag: 'type', options } } };
}

/** An order of fifty lines. */
export const order = (child) => ({
  number: text(20),
  lines: { kind: 'list', length: 50, item: child({ sku: text(20), count, price: amount }) },
});
