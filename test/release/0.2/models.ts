import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { table } from 'attrium/sql';
import * as first from '../0.1/models.js';

const { cipher } = first;

const fieldsToName = { postCode: a.string(), line2Text: a.string(), homeURL: a.string() };
const Snake = a.model(
  {
    ...fieldsToName,
    doorCode: secret(a.integer(), { cipher }),
    byHand: a.string({ path: 'byHand' }),
  },
  { naming: 'snake_case' },
);
const Kebab = a.model(fieldsToName, { naming: 'kebab-case' });
const Constant = a.model(fieldsToName, { naming: 'CONSTANT_CASE' });

/** The kinds of 0.1, and decimals, bytes and JSON keys by `naming`. */
export class Sample extends first.Sample.extend({
  amount: a.decimal({ precision: 12, scale: 2, min: '-100' }),
  exact: a.decimal(),
  rates: a.list(a.decimal({ scale: 3 })),
  blob: a.bytes({ maxLength: 8 }),
  chunks: a.dict(a.bytes()),
  sealed: secret(a.bytes(), { cipher }),
  salary: secret(a.decimal({ scale: 2 }), { cipher }),
  named: a.tuple([Snake, Kebab, Constant]),
}) {}

const samples = table(Sample, {
  name: 'samples',
  version: 'version',
  columns: first.columns,
  indexes: [['amount'], ['at']],
});

const names = { postCode: '0150', line2Text: 'b', homeURL: 'c' };
const named = [
  new Snake({ ...names, doorCode: 42, byHand: 'd' }),
  new Kebab(names),
  new Constant(names),
];
const full = {
  ...first.full,
  ...{ amount: '-19.9', exact: '123456789012345678901234567890.000000001', rates: ['0.1', '7'] },
  ...{ blob: 'AP/7XCc=', chunks: { z: '+/8=', a: '' }, sealed: 'AAEC', salary: '1000', named },
};
const sparse = {
  ...first.sparse,
  ...{
    amount: '0',
    exact: '1.50',
    rates: [],
    blob: '',
    chunks: {},
    sealed: '',
    salary: '0',
    named,
  },
};

class Line extends a.model({
  id: a.integer({ optional: true }),
  unitPrice: a.decimal({ scale: 2 }),
  serialCode: secret(a.string(), { cipher, optional: true }),
}) {}
class Note extends a.model({ noteText: a.string() }) {}
class Label extends a.model({ labelName: a.string(), thumbNail: a.bytes() }) {}

class Order extends a.model(
  {
    id: a.integer({ optional: true }),
    orderCode: a.string(),
    placedAt: a.datetime(),
    paidAt: a.datetime({ optional: true }),
    sentAt: a.datetime({ optional: true }),
    orderLines: a.list(Line),
    notes: a.list(Note),
    labels: a.list(Label),
    version: a.integer({ default: 0 }),
  },
  { naming: 'kebab-case' },
) {}

const naming = 'snake_case';

/** Children with a key and a position, with a position alone, and with a key alone. */
const orders = table(Order, {
  name: 'orders',
  naming,
  version: 'version',
  unique: [['orderCode']],
  columns: {
    placedAt: { type: 'sqlite-time' },
    paidAt: { type: 'unix' },
    sentAt: { type: 'unix-ms' },
  },
  children: {
    orderLines: {
      table: table(Line, { name: 'lines', naming }),
      parent: 'order_id',
      position: 'place',
    },
    notes: { table: table(Note, { name: 'notes', naming }), parent: 'order_id', position: 'place' },
    labels: {
      table: table(Label, { name: 'labels', naming, key: 'labelName' }),
      parent: 'order_id',
    },
  },
});

const placedAt = '2031-03-04T09:00:00Z';
const filled = {
  orderCode: 'A1',
  placedAt,
  paidAt: '2031-03-04T09:00:05Z',
  sentAt: '2031-03-05T10:00:00.123Z',
  orderLines: [{ unitPrice: '10.5', serialCode: 'S-1' }, { unitPrice: '9' }],
  notes: [{ noteText: 'z comes first' }, { noteText: 'a comes second' }],
  labels: [{ labelName: 'gift', thumbNail: Uint8Array.of(0, 255) }],
};
const empty = { orderCode: 'A2', placedAt, orderLines: [], notes: [], labels: [] };

class Coin extends a.model({ faceValue: a.decimal({ scale: 2 }), inStock: a.integer() }) {}

/** A decimal in a key is found by any spelling. */
const coins = table(Coin, { name: 'coins', key: 'faceValue', naming: 'CONSTANT_CASE' });

const [ofSamples, ofSeats] = first.tables;

export const tables = [
  {
    ...ofSamples,
    table: samples,
    instances: () => [full, sparse].map((data) => Sample.parse(data)),
  },
  ofSeats,
  {
    table: orders,
    instances: () => [new Order(filled), new Order(empty)],
    keys: [1, 2],
    change(order) {
      order.orderLines.unshift({ unitPrice: '1' });
      order.notes.reverse();
      order.labels.pop();
    },
  },
  {
    table: coins,
    instances: () => [new Coin({ faceValue: '0.50', inStock: 3 })],
    keys: ['0.5'],
    change: (coin) => coin.inStock++,
  },
];
