// The order that the tests of Svelte, Solid and MobX show, with the writes that they make.
import * as a from 'attrium';

export class Line extends a.model({ id: a.integer(), count: a.integer({ min: 1 }) }) {}

export class Order extends a.model(
  { note: a.string({ minLength: 1 }), lines: a.list(Line) },
  { invariants: { small: ({ lines }) => lines.reduce((sum, line) => sum + line.count, 0) <= 9 } },
) {}

export const newOrder = () => new Order({ note: 'Tea', lines: [{ id: 1, count: 1 }] });
export const firstLine = (order: Order) => order.lines[0] as Line;
const newLine = (count: number) => new Line({ id: 2, count });

/** The note and the counts, which are `'Tea 1'` for a new order. */
export function summary({ note, lines }: a.Snapshot<Order>): string {
  return [note, ...lines.map((line) => line.count)].join(' ');
}

type Write = (order: Order) => unknown;

export const accepted: [name: string, write: Write, summary: string][] = [
  ['a write', (order) => (order.note = 'Jam'), 'Jam 1'],
  ['a nested write', (order) => (firstLine(order).count = 2), 'Tea 2'],
  ['a push', (order) => order.lines.push(newLine(3)), 'Tea 1 3'],
  ['a removal', (order) => order.lines.pop(), 'Tea'],
  ['assign', (order) => a.assign(order, { note: 'Jam', lines: [newLine(3)] }), 'Jam 3'],
];

export const refused: [name: string, write: Write][] = [
  ['a write', (order) => (order.note = '')],
  ['a nested write', (order) => (firstLine(order).count = 0)],
  ['a push that breaks an invariant', (order) => order.lines.push(newLine(9))],
];
