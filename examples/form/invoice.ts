// The one declaration. The page checks typing with it, the server checks patches, and SQLite's tables come from it.

import * as a from 'attrium';

// The page's policy forbids eval. This keeps attrium from trying, which the browser would report.
a.configure({ compile: false });

export const CREDIT_LIMIT = 1000;

const money = a.decimal({ scale: 2 });
const centsOf = (amount: string): number => Math.round(Number(amount) * 100);
const moneyOf = (cents: number): string => (cents / 100).toFixed(2);

export class Line extends a
  .model({
    id: a.uuid({ default: () => crypto.randomUUID() }),
    item: a.string({ trim: true, maxLength: 60 }),
    count: a.integer({ min: 1, max: 999, default: 1 }),
    price: a.decimal({ scale: 2, min: '0', max: '9999' }),
  })
  .extend({ amount: a.computed(money, ({ count, price }) => moneyOf(count * centsOf(price))) }) {}

const sumOf = (lines: readonly Line[]): number =>
  lines.reduce((sum, { amount }) => sum + centsOf(amount), 0);

export class Invoice extends a
  .model({
    customer: a.string({ trim: true, maxLength: 60, optional: true }),
    due: a.date({ min: '2000-01-01', optional: true }),
    lines: a.list(Line, { key: 'id', default: () => [] }),
  })
  .extend(
    { total: a.computed(money, ({ lines }) => moneyOf(sumOf(lines))) },
    {
      invariants: {
        credit: {
          check: ({ lines }) => sumOf(lines) <= CREDIT_LIMIT * 100,
          // Of the lines that were edited or added, the dearest is the one to refuse.
          field({ lines }, written) {
            const amounts = lines.map((line) => (written.has(line) ? centsOf(line.amount) : -1));
            return ['lines', amounts.indexOf(Math.max(...amounts))];
          },
        },
      },
    },
  ) {}
