import * as a from 'attrium';
import { autorun, computed, observable } from 'mobx';
import { expect, onTestFinished, test } from 'vitest';
import { blockUnder, load } from './manual.js';
import { accepted, firstLine, newOrder, type Order, refused, summary } from './tracked-order.js';

const { track } = await load<{ track(order: Order): () => a.Snapshot<Order> }>(
  { 'track.ts': blockUnder('MobX', 'ts') },
  { packages: 'external' },
);

/** What a reaction has seen, one entry for each of its runs. */
function record(view: () => string): string[] {
  const seen: string[] = [];
  onTestFinished(autorun(() => void seen.push(view())));
  return seen;
}

test.each(accepted)('MobX reacts once to %s', (_name, write, expected) => {
  const order = newOrder();
  const read = track(order);
  const seen = record(() => summary(read()));
  write(order);
  expect(seen).toEqual(['Tea 1', expected]);
});

test.each(refused)('MobX does not react to what is refused: %s', (_name, write) => {
  const order = newOrder();
  const read = track(order);
  const seen = record(() => summary(read()));
  expect(() => write(order)).toThrow(a.ValidationError);
  expect(seen).toEqual(['Tea 1']);
});

test('a computed value passes on only its own changes, also when it is observed anew', () => {
  const order = newOrder();
  const read = track(order);
  const note = computed(() => read().note);
  autorun(() => note.get())();
  order.note = 'Jam';
  const seen = record(() => note.get());
  firstLine(order).count = 2;
  order.note = 'Pot';
  expect(seen).toEqual(['Jam', 'Pot']);
});

test('MobX does not see a write to an instance that an observable holds', () => {
  const store = observable({ order: newOrder() });
  const seen = record(() => store.order.note);
  store.order.note = 'Jam';
  expect([store.order.note, seen]).toEqual(['Jam', ['Tea']]);
});
