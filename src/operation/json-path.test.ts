import * as a from 'attrium';
import { expect, test } from 'vitest';

const json = { naming: 'snake_case', unknown: 'reject' } as const;
const count = a.integer({ min: 0, default: 0 });
const Line = a.model({ unitCount: count }, json);
const Order = a.model(
  {
    orderLines: a.list(Line, { default: () => [] }),
    byShop: a.dict(Line, { default: () => ({}) }),
    giftLine: a.union([a.string(), a.ref(() => Line)], { optional: true }),
    firstPair: a.tuple([a.string(), Line], { optional: true }),
    boxCount: a.integer({ min: 0, default: 0, path: 'packing.boxes' }),
    bagCount: count,
  },
  { ...json, invariants: { light: { field: 'bagCount', check: (order) => order.bagCount < 9 } } },
);

function namesOf(step) {
  try {
    step();
  } catch (error) {
    return Object.keys(a.messagesOf(error, Order));
  }
}

test('messagesOf gives the keys of JSON for a model, whichever way the error came', () => {
  const line = { unitCount: -1 };
  const values = { orderLines: [line], giftLine: line, firstPair: ['', line], boxCount: -1 };
  const sent = { unit_count: -1 };
  const data = { order_lines: [sent], gift_line: sent, first_pair: ['', sent] };
  const names = [
    'order_lines[0].unit_count',
    'gift_line.unit_count',
    'first_pair[1].unit_count',
    'packing.boxes',
  ];
  expect(namesOf(() => new Order(values))).toEqual(names);
  expect(namesOf(() => Order.parse({ ...data, packing: { boxes: -1 } }))).toEqual(names);
  expect(namesOf(() => a.mergePatch(new Order(), { bag_count: 9 }))).toEqual(['bag_count']);
});

test('the keys of a dict, unknown keys and paths of your own stay as they are', () => {
  const byShop = { unitCount: { unitCount: -1 } };
  expect(namesOf(() => new Order({ byShop }))).toEqual(['by_shop.unitCount.unit_count']);
  expect(namesOf(() => Order.parse({ bagCount: 1 }))).toEqual(['bagCount']);
  const own = [['orderLines', 0, 'giftWrap'], []].map((path) => ({ path, message: 'no' }));
  expect(Object.keys(a.messagesOf({ issues: own }, Order))).toEqual([
    'order_lines[0].giftWrap',
    '',
  ]);
});

test('anything but a model is refused', () => {
  expect(() => a.messagesOf(undefined, Date)).toThrow(/messagesOf: expected a model/);
});
