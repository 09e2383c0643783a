import * as a from 'attrium';
import { table } from 'attrium/sql';

export class Line extends a.model({
  id: a.integer({ optional: true }),
  item: a.string({ pattern: /^\w/ }),
  count: a.integer({ min: 1, default: 1 }),
}) {}

export const countOf = (lines: readonly { count?: number }[]) =>
  lines.reduce((sum, { count = 1 }) => sum + count, 0);

export class Order extends a.model(
  {
    id: a.integer({ optional: true }),
    note: a.string({ default: '' }),
    lines: a.list(Line, { default: () => [] }),
    total: a.integer({ default: 0 }),
    version: a.integer({ default: 0 }),
  },
  { invariants: { 'the total counts the items': (order) => order.total === countOf(order.lines) } },
) {
  /** Changes the lines, and the total with them. */
  edit(change: (lines: Line[]) => unknown) {
    a.transaction(() => {
      change(this.lines);
      this.total = countOf(this.lines);
    });
    return this;
  }
}

export const lines = table(Line, { name: 'lines' });
export const children = { lines: { table: lines, parent: 'order_id', position: 'place' } };
export const orders = table(Order, { name: 'orders', key: 'id', version: 'version', children });

/** The values for an order with one of each item, which are single letters. */
export const orderOf = (items: string) => ({
  lines: [...items].map((item) => ({ item })),
  total: items.length,
});

/** The items of an order as one word. */
export const itemsOf = (order: { lines: readonly { item: string }[] } | undefined) =>
  order?.lines.map(({ item }) => item).join('');
