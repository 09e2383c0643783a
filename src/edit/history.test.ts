import { setImmediate } from 'node:timers/promises';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { invoiceOf, Line } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

const pricesOf = (invoice) => invoice.lines.map(({ unitPrice }) => unitPrice);

test('one commit is one step, a refused one is none, and a new step ends the redo', () => {
  const invoice = invoiceOf(1);
  const steps = a.history(invoice);
  a.assign(invoice, { note: 'x', limit: 5 });
  expect(() => (invoice.lines[0].unitPrice = 6)).toThrow('passes the limit');
  expect([steps.undo(), steps.undo(), steps.canRedo]).toEqual([true, false, true]);
  expect(invoice.toJSON()).toEqual(invoiceOf(1).toJSON());
  invoice.note = 'y';
  expect([steps.canUndo, steps.canRedo, steps.redo()]).toEqual([true, false, false]);
});

test('undo puts back the same instance beside its old neighbour', () => {
  const invoice = invoiceOf(1, 2, 3);
  const steps = a.history(invoice);
  const [removed] = invoice.lines.splice(1, 1);
  steps.ignore(() => invoice.lines.unshift({ unitPrice: 9 }));
  steps.undo();
  expect(pricesOf(invoice)).toEqual([9, 1, 2, 3]);
  expect(invoice.lines[2]).toBe(removed);
  steps.ignore(() => invoice.lines.reverse());
  steps.redo();
  expect(pricesOf(invoice)).toEqual([3, 1, 9]);
});

test.each([
  ['a sort', (box) => box.value.sort(), (list) => list.unshift('x'), ['x', 'c', 'a', 'b']],
  ['a push', (box) => box.value.push('d'), (list) => list.reverse(), ['b', 'a', 'c']],
  ['a write to an item', (box) => (box.value[1] = 'd'), (list) => list.shift(), ['a', 'b']],
  [
    'a write that was overwritten',
    (box) => (box.value[1] = 'd'),
    (list) => (list[1] = 'x'),
    ['c', 'x', 'b'],
  ],
  ['a new list', (box) => (box.value = ['c', 'b']), (list) => list.push('x'), ['c', 'a', 'b', 'x']],
])('an ignored write stands when %s is undone', (_name, mine, theirs, expected) => {
  const box = new (holderOf(a.list(a.string())))({ value: ['c', 'a', 'b'] });
  const steps = a.history(box);
  mine(box);
  steps.ignore(() => theirs(box.value));
  steps.undo();
  expect([...box.value]).toEqual(expected);
});

test('it finds its write in a list that another has replaced, and among kept keys and entries', () => {
  const Doc = a.model({ tags: a.list(a.string()), map: a.dict(a.integer()) }, { unknown: 'keep' });
  const doc = Doc.parse({ tags: [], map: { a: 1 }, mine: 1 });
  const steps = a.history(doc);
  a.transaction(() => {
    doc.tags.push('mine');
    doc.map = { a: 2 };
    a.kept(doc).mine = 2;
  });
  steps.ignore(() => a.mergePatch(doc, { tags: ['theirs', 'mine'], map: { b: 1 }, theirs: 1 }));
  steps.undo();
  expect(doc.toJSON()).toEqual({ tags: ['theirs'], map: { a: 1, b: 1 }, mine: 1, theirs: 1 });
});

test('a step that a rule refuses throws, changes nothing, and can be undone later', () => {
  const invoice = invoiceOf(60, 1);
  const steps = a.history(invoice);
  invoice.lines.shift();
  steps.ignore(() => (invoice.limit = 50));
  expect(() => steps.undo()).toThrow('passes the limit');
  expect([pricesOf(invoice), steps.canUndo, steps.canRedo]).toEqual([[1], true, false]);
  steps.ignore(() => (invoice.limit = 70));
  steps.undo();
  expect(pricesOf(invoice)).toEqual([60, 1]);
});

test('what was changed while it was outside is checked when it comes back', () => {
  const box = new (holderOf(
    a.list(Line, { check: (lines) => lines.every(({ unitPrice }) => unitPrice < 5) }),
  ))({ value: [{ unitPrice: 1 }] });
  const [steps, [line]] = [a.history(box), box.value];
  box.value = [];
  line.unitPrice = 9;
  expect(issuesOf(() => steps.undo())).toEqual(['value check']);
});

test('it keeps limit steps, by default a thousand', () => {
  for (const [options, count] of [
    [{ limit: 2 }, 2],
    [undefined, 1000],
  ]) {
    const box = new (holderOf(a.integer()))({ value: 0 });
    const steps = a.history(box, options);
    while (box.value < 1100) box.value++;
    while (steps.undo());
    expect(box.value).toBe(1100 - count);
  }
});

test('listeners hear of each change of the steps, and watchers find them up to date', () => {
  const invoice = invoiceOf(1);
  const seen = [];
  a.watch(invoice, () => seen.push(`watcher ${steps.canUndo}`));
  const steps = a.history(invoice);
  const stop = steps.subscribe(() => seen.push(`listener ${steps.canUndo}`));
  invoice.note = 'x';
  steps.undo();
  steps.clear();
  stop();
  steps.clear();
  expect(seen.sort()).toEqual([
    'listener false',
    'listener false',
    'listener true',
    'watcher false',
    'watcher true',
  ]);
});

test('undo inside a transaction and an async ignore are refused', () => {
  const steps = a.history(invoiceOf());
  expect(() => a.transaction(steps.undo)).toThrow('undo: cannot run inside a transaction');
  expect(() => steps.ignore(() => Promise.resolve())).toThrow('expected a synchronous function');
  expect(() => steps.ignore(async () => {})).toThrow('expected a synchronous function');
});

test('a stopped history records nothing and holds nothing', async () => {
  const [steps, ...references] = (() => {
    const invoice = invoiceOf(1);
    const stopped = a.history(invoice);
    const line = invoice.lines.pop();
    stopped.stop();
    invoice.note = 'x';
    return [stopped, new WeakRef(invoice), new WeakRef(line)];
  })();
  await setImmediate();
  globalThis.gc();
  expect([steps.canUndo, ...references.map((one) => one.deref())]).toEqual([
    false,
    undefined,
    undefined,
  ]);
});

test('only the state after the undo must be free of repeats', () => {
  const invoice = invoiceOf(1, 2);
  const steps = a.history(invoice);
  a.transaction(() => {
    invoice.lines[0].id = 2;
    invoice.lines.pop();
  });
  steps.undo();
  expect(invoice.toJSON()).toEqual(invoiceOf(1, 2).toJSON());
  const line = invoice.lines.pop();
  steps.ignore(() => invoice.lines.unshift(line));
  expect(issuesOf(steps.undo)).toEqual(['lines.2.id unique']);
  expect(issuesOf(() => invoice.lines.push(line))).toEqual(['lines.2.id unique']);
});
