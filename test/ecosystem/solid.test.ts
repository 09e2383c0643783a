// @vitest-environment happy-dom
import * as a from 'attrium';
import { expect, onTestFinished, test } from 'vitest';
import { blockUnder, load } from './manual.js';
import { accepted, firstLine, Line, newOrder, type Order, refused } from './tracked-order.js';

const { mount } = await load<{
  mount(order: Order, target: Element, onNote: (note: string) => void): () => void;
}>({
  'main.js': `
    import { createEffect, For } from 'solid-js';
    import h from 'solid-js/h';
    import { render } from 'solid-js/web';
    import { track } from './track';

    function View({ order, onNote }) {
      const state = track(order);
      createEffect(() => onNote(state.note));
      const row = (line) => h('li', () => line.count)();
      return h('div', h('h1', () => state.note), h(For, { each: () => state.lines }, row))();
    }
    export const mount = (order, target, onNote) => render(() => View({ order, onNote }), target);`,
  'track.ts': blockUnder('Solid', 'ts'),
});

function show(order = newOrder()) {
  const target = document.createElement('div');
  const notes: string[] = [];
  const dispose = mount(order, target, (note) => notes.push(note));
  onTestFinished(dispose);
  const rows = () => [...target.querySelectorAll('li')];
  const shown = () =>
    [...target.querySelectorAll('h1, li')].map((one) => one.textContent).join(' ');
  return { order, shown, rows, notes };
}

test.each(accepted)('Solid renders %s', (_name, write, expected) => {
  const { order, shown } = show();
  expect(shown()).toBe('Tea 1');
  write(order);
  expect(shown()).toBe(expected);
});

test.each(refused)('Solid does not render what is refused: %s', (_name, write) => {
  const { order, shown, notes } = show();
  expect(() => write(order)).toThrow(a.ValidationError);
  expect([shown(), notes]).toEqual(['Tea 1', ['Tea']]);
});

test('a row that changes and moves keeps its element, and an effect on the note does not run', () => {
  const { order, shown, rows, notes } = show();
  const [row] = rows();
  firstLine(order).count = 2;
  order.lines.unshift(new Line({ id: 2, count: 3 }));
  expect(shown()).toBe('Tea 3 2');
  expect(rows()[1]).toBe(row);
  expect(notes).toEqual(['Tea']);
});

test('two components show one instance, and the store changes no snapshot', () => {
  const order = newOrder();
  const before = a.snapshot(order);
  const views = [show(order), show(order)];
  firstLine(order).count = 2;
  order.lines.push(new Line({ id: 2, count: 3 }));
  (order.lines[1] as Line).count = 4;
  expect(views.map(({ shown }) => shown())).toEqual(['Tea 2 4', 'Tea 2 4']);
  expect(before).toEqual({ note: 'Tea', lines: [{ id: 1, count: 1 }] });
});
