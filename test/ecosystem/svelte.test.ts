// @vitest-environment happy-dom
import * as a from 'attrium';
import type * as Svelte from 'svelte';
import { compile } from 'svelte/compiler';
import { expect, onTestFinished, test } from 'vitest';
import { blockUnder, load } from './manual.js';
import { accepted, firstLine, newOrder, type Order, refused } from './tracked-order.js';

type View = Svelte.Component<{ order: Order }, { replace(next: Order): void }>;

const compiled = (source: string) => compile(source, { generate: 'client' }).js.code;

const { mount, unmount, flushSync, Tracked, InState, Parent } = await load<
  typeof Svelte & Record<'Tracked' | 'InState' | 'Parent', View>
>({
  'main.js': `
    export { mount, unmount, flushSync } from 'svelte';
    export { default as Tracked } from './tracked.js';
    export { default as InState } from './in-state.js';
    export { default as Parent } from './parent.js';`,
  'track.ts': blockUnder('Svelte', 'ts'),
  'tracked.js': compiled(blockUnder('Svelte', 'svelte')),
  'in-state.js': compiled(`
    <script>
      const props = $props();
      let order = $state(props.order);
      export const replace = (next) => (order = next);
    </script>
    <h1>{order.note}</h1>
    {#each order.lines as line}<button onclick={() => line.count++}>{line.count}</button>{/each}`),
  'parent.js': compiled(`
    <script>
      import Tracked from './tracked.js';
      const props = $props();
      let order = $state(props.order);
      export const replace = (next) => (order = next);
    </script>
    <Tracked {order} />`),
});

function show(view: View) {
  const order = newOrder();
  const target = document.body.appendChild(document.createElement('div'));
  const component = mount(view, { target, props: { order } });
  onTestFinished(() => unmount(component));
  function shown() {
    flushSync();
    return [...target.querySelectorAll('h1, button')].map((one) => one.textContent).join(' ');
  }
  expect(shown()).toBe('Tea 1');
  return { order, shown, component, click: () => target.querySelector('button')?.click() };
}

test.each(accepted)('Svelte renders %s', (_name, write, expected) => {
  const { order, shown } = show(Tracked);
  write(order);
  expect(shown()).toBe(expected);
});

test.each(refused)('Svelte does not render what is refused: %s', (_name, write) => {
  const { order, shown } = show(Tracked);
  expect(() => write(order)).toThrow(a.ValidationError);
  expect(shown()).toBe('Tea 1');
});

test('a click writes to the instance, and renders', () => {
  const { order, shown, click } = show(Tracked);
  click();
  expect([firstLine(order).count, shown()]).toEqual([2, 'Tea 2']);
});

test('a component follows the instance that its parent passes next', () => {
  const { order, shown, component } = show(Parent);
  const next = a.copy(order, { note: 'Jam' });
  component.replace(next);
  expect(shown()).toBe('Jam 1');
  firstLine(next).count = 2;
  order.note = 'Old';
  expect(shown()).toBe('Jam 2');
});

test('an instance in $state takes writes, and renders only when it is replaced', () => {
  const { order, shown, click, component } = show(InState);
  click();
  order.note = 'Jam';
  expect([firstLine(order).count, shown()]).toEqual([2, 'Tea 1']);
  component.replace(a.copy(order));
  expect(shown()).toBe('Jam 2');
});
