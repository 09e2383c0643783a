// @vitest-environment happy-dom
import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import {
  computed,
  createApp,
  h,
  nextTick,
  reactive,
  readonly,
  ref,
  renderList,
  toRaw,
  watch,
} from 'vue';
import { issuesOf } from '../support/refusal.js';

class Line extends a.model({ item: a.string(), count: a.integer({ min: 1 }) }) {}

const Plain = a.model({
  note: a.string({ optional: true }),
  limit: a.integer({ min: 0, default: 20 }),
  placed: a.datetime({ default: '2020-01-01T00:00:00Z' }),
  tags: a.list(a.string({ minLength: 1 }), { unique: true, default: () => ['b', 'a'] }),
  grid: a.list(a.list(a.integer()), { default: () => [[1]] }),
  lines: a.list(Line, { default: () => [{ item: 'tea', count: 2 }] }),
  stock: a.dict(a.integer({ min: 0 }), { default: () => ({ tea: 5 }) }),
  gift: a.ref(() => Line, { default: () => ({ item: 'card', count: 1 }) }),
  pair: a.tuple([a.string(), Line], { default: () => ['x', { item: 'pen', count: 1 }] as const }),
  either: a.union([a.string(), a.list(a.string())], { default: () => ['one'] }),
});

const Open = Plain.extend({
  total: a.cached((order) => order.lines.reduce((sum, line) => sum + line.count, 0)),
});

const Guarded = Open.extend({}, { invariants: { within: (order) => order.total <= order.limit } });
const Enumerable = Guarded.extend({}, { enumerable: true, slots: true });

type Order = InstanceType<typeof Open>;
const first = (order: Order) => order.lines[0] as Line;

/** Mounts a component that shows one value. Returns what it shows once Vue has caught up. */
function mount(view: () => unknown) {
  const element = document.createElement('div');
  const renders = vi.fn(() => h('p', JSON.stringify(view())));
  createApp({ render: renders }).mount(element);
  const shown = async () => {
    await nextTick();
    return JSON.parse(element.textContent || 'null');
  };
  return Object.assign(shown, { renders });
}

type Case = [name: string, view: (o: Order) => unknown, write: (o: Order) => unknown, to: unknown];

const tags = (o: Order) => o.tags.map((tag) => tag);
const tea = { item: 'tea', count: 2 };
const jam = () => new Line({ item: 'jam', count: 3 });

const cases: Case[] = [
  ['an attribute', (o) => o.limit, (o) => (o.limit = 9), 9],
  ['an absent attribute', (o) => o.note, (o) => (o.note = 'soon'), 'soon'],
  ['a datetime', (o) => +o.placed, (o) => (o.placed = new Date(5)), 5],
  ['assign', (o) => [o.note, o.limit], (o) => a.assign(o, { note: 'x', limit: 9 }), ['x', 9]],
  ['unset', (o) => o.tags.length, (o) => o.tags.pop() && a.unset(o, 'tags'), 2],
  ['a new list', tags, (o) => (o.tags = [...o.tags, 'c']), ['b', 'a', 'c']],
  ['push', tags, (o) => o.tags.push('c'), ['b', 'a', 'c']],
  ['push, seen by length', (o) => o.tags.length, (o) => o.tags.push('c'), 3],
  [
    'push, seen by v-for',
    (o) => renderList(o.tags, (tag) => tag as never),
    (o) => o.tags.push('c'),
    ['b', 'a', 'c'],
  ],
  ['pop', tags, (o) => o.tags.pop(), ['b']],
  ['shift, seen by index', (o) => o.tags[0], (o) => o.tags.shift(), 'a'],
  ['unshift', tags, (o) => o.tags.unshift('c'), ['c', 'b', 'a']],
  ['splice', tags, (o) => o.tags.splice(0, 1, 'c', 'd'), ['c', 'd', 'a']],
  ['sort', tags, (o) => o.tags.sort(), ['a', 'b']],
  ['reverse, seen by index', (o) => o.tags[0], (o) => o.tags.reverse(), 'a'],
  ['an index', tags, (o) => (o.tags[1] = 'c'), ['b', 'c']],
  ['the next index', tags, (o) => (o.tags[2] = 'c'), ['b', 'a', 'c']],
  ['length', tags, (o) => (o.tags.length = 0), []],
  ['a list in a list', (o) => o.grid, (o) => o.grid[0]?.push(2), [[1, 2]]],
  ['a list in a union', (o) => o.either, (o) => (o.either as string[]).push('two'), ['one', 'two']],
  ['a new key', (o) => Object.keys(o.stock), (o) => (o.stock.jam = 1), ['tea', 'jam']],
  ['a missing key', (o) => o.stock.jam, (o) => (o.stock.jam = 1), 1],
  ['an entry', (o) => o.stock.tea, (o) => (o.stock.tea = 4), 4],
  ['a deleted key', (o) => o.stock, (o) => delete o.stock.tea, {}],
  ['a nested model', (o) => o.gift.count, (o) => (o.gift.count = 2), 2],
  ['a replaced model', (o) => o.gift.item, (o) => (o.gift = reactive(jam())), 'jam'],
  ['a model in a list', (o) => o.lines.map((l) => l.count), (o) => first(o).count++, [3]],
  ['a model in a tuple', (o) => o.pair[1].count, (o) => o.pair[1].count++, 2],
  ['a pushed model', (o) => o.lines, (o) => o.lines.push(jam()), [tea, jam().toJSON()]],
  ['a cached value', (o) => o.total, (o) => first(o).count++, 3],
  ['a cached value, by push', (o) => o.total, (o) => o.lines.push(jam()), 5],
  ['toJSON', (o) => o.toJSON().limit, (o) => (o.limit = 9), 9],
  ['toJSON, by push', (o) => o.toJSON().tags, (o) => o.tags.push('c'), ['b', 'a', 'c']],
  ['toJSON, by a key', (o) => o.toJSON().stock.jam, (o) => (o.stock.jam = 1), 1],
  ['toJSON, by a child', (o) => o.toJSON().lines[0]?.count, (o) => first(o).count++, 3],
  ['a snapshot', (o) => a.snapshot(o).limit, (o) => (o.limit = 9), 9],
  ['a snapshot, by a child', (o) => a.snapshot(o).lines[0]?.count, (o) => first(o).count++, 3],
];

describe.each([
  ['without invariants', Open],
  ['with an invariant', Guarded],
  ['with enumerable and slots', Enumerable],
])('an instance in reactive(), %s', (_name, Type) => {
  const make = () => reactive(new Type()) as Order;

  test.each(cases)('renders again: %s', async (_case, view, write, to) => {
    const order = make();
    // A value that was cached before the first render must be tracked all the same.
    view(toRaw(order));
    const shown = mount(() => view(order));
    write(order);
    expect(await shown()).toEqual(to);
    expect(shown.renders).toHaveBeenCalledTimes(2);
    expect(JSON.stringify(view(toRaw(order)))).toBe(JSON.stringify(to));
  });

  test('refuses bad values at every depth, and renders nothing for them', async () => {
    const order = make();
    const shown = mount(() => [order.limit, order.tags, order.stock, order.lines]);
    expect(issuesOf(() => (order.limit = -1))).toEqual(['limit min']);
    expect(issuesOf(() => order.tags.push('c', 'a'))).toEqual(['tags.3 unique']);
    expect(issuesOf(() => (order.stock.tea = -1))).toEqual(['stock.tea min']);
    expect(issuesOf(() => (first(order).count = 0))).toEqual(['count min']);
    expect(issuesOf(() => a.assign(order, { limit: 9, tags: [''] }))).toEqual(['tags.0 minLength']);
    expect(await shown()).toEqual([20, ['b', 'a'], { tea: 5 }, [tea]]);
    expect(shown.renders).toHaveBeenCalledTimes(1);
    order.tags.push('c');
    expect((await shown())[1]).toEqual(['b', 'a', 'c']);
  });

  test('a watcher still hears of items after their list was filtered', () => {
    const order = make();
    const listener = vi.fn();
    a.watch(order, listener);
    order.lines = order.lines.filter(() => true);
    first(order).count = 3;
    expect(listener).toHaveBeenLastCalledWith([{ path: ['lines', 0, 'count'], from: 2, to: 3 }]);
  });

  test('shows the old values after a transaction that failed', async () => {
    const order = make();
    const all = computed(() => [order.limit, [...order.tags], order.stock.tea, order.total]);
    const shown = mount(() => all.value);
    const failing = () => {
      order.limit = 9;
      order.tags.push('c');
      order.stock.tea = 1;
      first(order).count = 4;
      expect(all.value).toEqual([9, ['b', 'a', 'c'], 1, 4]);
      throw new Error('never mind');
    };
    expect(() => a.transaction(failing)).toThrow('never mind');
    expect(await shown()).toEqual([20, ['b', 'a'], 5, 2]);
  });

  test('is watched by attrium and by Vue alike', async () => {
    const order = make();
    const heard: string[] = [];
    const deep = vi.fn();
    a.watch(order, (changes) => heard.push(changes.map(({ path }) => path.join('.')).join()));
    const list = vi.fn();
    watch(order, deep);
    watch(() => order.tags, list, { deep: true });
    for (const write of [
      () => order.limit--,
      () => first(order).count++,
      () => order.tags.push('c'),
      () => (order.stock.jam = 1),
    ]) {
      write();
      await nextTick();
    }
    expect(heard).toEqual(['limit', 'lines.0.count', 'tags.2', 'stock.jam']);
    expect(deep).toHaveBeenCalledTimes(4);
    expect(list).toHaveBeenCalledTimes(1);
  });

  test('stores no proxy, and is still copied, compared and searched', () => {
    const order = make();
    const line = jam();
    order.lines.push(reactive(line));
    order.gift = first(order);
    expect(toRaw(order).lines[1]).toBe(line);
    expect(toRaw(order).gift).toBe(toRaw(order).lines[0]);
    expect(order.lines.indexOf(reactive(line))).toBe(1);
    expect(toRaw(order.tags)).toBe(toRaw(order).tags);
    expect(order).toBeInstanceOf(Type);
    expect(a.equals(a.copy(order), order)).toBe(true);
    expect(structuredClone(order.toJSON())).toEqual(toRaw(order).toJSON());
    expect(structuredClone(a.snapshot(order))).toEqual(a.snapshot(toRaw(order)));
  });

  test('works in ref() and readonly() too', async () => {
    const order = ref(new Type());
    const view = readonly(order);
    const shown = mount(() => [view.value.tags.length, view.value.total]);
    order.value.tags.push('c');
    order.value.lines.push(jam());
    expect(await shown()).toEqual([3, 5]);
    expect(issuesOf(() => (view.value.tags as string[]).push('d'))).toEqual(['tags frozen']);
  });
});

test('a write that breaks an invariant is undone, and never shows', async () => {
  const order = reactive(new Guarded({ limit: 4 })) as Order;
  const shown = mount(() => [order.limit, order.total, order.lines]);
  for (const write of [
    () => (order.limit = 1),
    () => (first(order).count = 5),
    () => order.lines.push(jam()),
  ]) {
    expect(issuesOf(write)).toEqual(['invariant']);
    expect(await shown()).toEqual([4, 2, [tea]]);
  }
  a.assign(order, { lines: [{ item: 'tea', count: 9 }], limit: 9 });
  expect(await shown()).toEqual([9, 9, [{ item: 'tea', count: 9 }]]);
});

describe.each([
  ['without invariants', Open],
  ['with an invariant', Guarded],
  ['with enumerable and slots', Enumerable],
])('editing an instance in reactive(), %s', (_name, Type) => {
  const before = [20, [2], ['b', 'a'], 5, 2];
  const after = [9, [3], ['b', 'a', 'c'], 1, 3];

  /** One component for each value, so that no write renders on behalf of another. */
  function open() {
    const order = reactive(new Type()) as Order;
    const views = [
      mount(() => order.limit),
      mount(() => order.lines.map((line) => line.count)),
      mount(() => tags(order)),
      mount(() => order.stock.tea),
      mount(() => order.total),
    ];
    const shown = () => Promise.all(views.map((view) => view()));
    return { order, shown, renders: () => views.map((view) => view.renders.mock.calls.length) };
  }

  const edit = (order: Order) =>
    a.transaction(() => {
      order.limit = 9;
      first(order).count = 3;
      order.tags.push('c');
      order.stock.tea = 1;
    });

  function fill(order: Order) {
    const form = a.draft(order);
    form.set('limit', '9');
    form.set('lines[0].count', '3');
    form.insert('tags', 2, 'c');
    form.set('stock.tea', '1');
    return form;
  }

  test('restore renders', async () => {
    const { order, shown } = open();
    const saved = a.snapshot(order);
    edit(order);
    expect(await shown()).toEqual(after);
    a.restore(order, saved);
    expect(await shown()).toEqual(before);
  });

  test('applyPatch renders', async () => {
    const { order, shown } = open();
    a.applyPatch(order, [
      { op: 'replace', path: '/limit', value: 9 },
      { op: 'replace', path: '/lines/0/count', value: 3 },
      { op: 'add', path: '/tags/-', value: 'c' },
      { op: 'replace', path: '/stock/tea', value: 1 },
    ]);
    expect(await shown()).toEqual(after);
  });

  test('undo and redo render', async () => {
    const { order, shown } = open();
    const steps = a.history(order);
    edit(order);
    expect(await shown()).toEqual(after);
    steps.undo();
    expect(await shown()).toEqual(before);
    steps.redo();
    expect(await shown()).toEqual(after);
  });

  test("a draft's commit renders", async () => {
    const { order, shown } = open();
    expect(fill(order).commit()).toBe(order);
    expect(await shown()).toEqual(after);
  });

  test("reading a draft's messages renders nothing, and wakes no watcher of Vue", async () => {
    const { order, shown, renders } = open();
    const watcher = vi.fn();
    watch(order, watcher, { flush: 'sync' });
    const form = fill(order);
    expect(form.messages).toEqual({});
    form.set('lines[0].count', '0');
    expect(Object.keys(form.messages)).toEqual(['lines[0].count']);
    expect(await shown()).toEqual(before);
    expect(renders()).toEqual([1, 1, 1, 1, 1]);
    expect(watcher).not.toHaveBeenCalled();
  });
});
