// @vitest-environment happy-dom
import { act, cleanup, fireEvent, render, renderHook, screen } from '@testing-library/react';
import * as a from 'attrium';
import { type DraftView, useDraft, useHistory, useSnapshot } from 'attrium/react';
import { secret } from 'attrium/secret';
import { Activity, memo, StrictMode, useLayoutEffect } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { afterEach, expect, test, vi } from 'vitest';
import { typeOf } from '../types/expect.js';

afterEach(cleanup);

class Line extends a.model({ id: a.integer(), price: a.number({ max: 100 }) }) {}
class Order extends a
  .model({ note: a.string({ optional: true }), lines: a.list(Line, { key: 'id' }) })
  .extend({
    total: a.computed(a.number(), ({ lines }) => lines.reduce((sum, { price }) => sum + price, 0)),
  }) {}

const orderOf = (length: number) =>
  new Order({ lines: Array.from({ length }, (_, id) => ({ id, price: 1.5 })) });
const type = (label: string, value: string) =>
  fireEvent.change(document.querySelector(`[aria-label="${label}"]`) as Element, {
    target: { value },
  });

const rendered: number[] = [];

const Row = memo(({ draft, index }: { draft: a.Draft<Order>; index: number }) => {
  const form = useDraft(draft);
  const path = `lines[${index}].price` as const;
  rendered.push(index);
  return (
    <p>
      <input
        aria-label={path}
        value={form.get(path)}
        onChange={({ target }) => form.set(path, target.value)}
      />
      {form.messages[path]}
    </p>
  );
});

function Form({ order, decimal }: { order: Order; decimal?: '.' | ',' }) {
  const form = useDraft(order, { decimal });
  const steps = useHistory(order);
  return (
    <div>
      {form.get('lines').map((key, index) => (
        <Row key={key} draft={form.draft} index={index} />
      ))}
      <output>{form.get('total')}</output>
      <button type="button" disabled={!form.isDirty} onClick={form.commit}>
        commit
      </button>
      <button type="button" disabled={!steps.canUndo} onClick={steps.undo}>
        undo
      </button>
    </div>
  );
}

const total = () => document.querySelector('output')?.textContent;
const click = (name: string) => fireEvent.click(screen.getByText(name));

const Shown = memo(({ line }: { line: a.Snapshot<Line> }) => {
  rendered.push(line.id);
  return <i>{line.price}</i>;
});
const List = ({ order }: { order: Order }) =>
  useSnapshot(order).lines.map((line) => <Shown key={line.id} line={line} />);

test('one commit among 2,000 rows renders one row of a snapshot', () => {
  const order = orderOf(2000);
  const { container } = render(<List order={order} />);
  rendered.length = 0;
  const line = order.lines[7] as Line;
  act(() => expect(() => (line.price = 101)).toThrow(a.ValidationError));
  act(() => void (line.price = 9));
  expect([rendered, container.children[7]?.textContent]).toEqual([[7], '9']);
});

test('a keystroke, its commit and its undo among 2,000 rows each render at most one row', () => {
  const order = orderOf(2000);
  const { container } = render(<Form order={order} />);
  rendered.length = 0;
  type('lines[7].price', '150');
  expect([rendered.splice(0), container.textContent]).toEqual([
    [7],
    expect.stringContaining('at most 100'),
  ]);
  type('lines[7].price', '2.5');
  expect([rendered.splice(0), total(), order.total]).toEqual([[7], '3001', 3000]);
  click('commit');
  expect([rendered.splice(0), order.total]).toEqual([[], 3001]);
  click('undo');
  expect([rendered, total()]).toEqual([[7], '3000']);
});

test('under StrictMode there is one history, which ends with its component', () => {
  const order = orderOf(2);
  const { result, unmount } = renderHook(
    () => {
      useLayoutEffect(() => void (order.note = 'early'), []);
      const steps = useHistory(order);
      return { steps, canUndo: steps.canUndo };
    },
    { wrapper: StrictMode },
  );
  expect(result.current.canUndo).toBe(true);
  act(() => void result.current.steps.undo());
  expect([order.note, result.current.canUndo]).toEqual([undefined, false]);
  unmount();
  order.note = 'late';
  expect([result.current.steps.undo(), order.note]).toEqual([false, 'late']);
});

test('typing and steps outlast a hidden Activity and other options, but not another instance', () => {
  const [order, other] = [orderOf(1), orderOf(2)];
  const page = (mode: 'visible' | 'hidden', shown = order, decimal: '.' | ',' = '.') => (
    <StrictMode>
      <Activity mode={mode}>
        <Form order={shown} decimal={decimal} />
      </Activity>
    </StrictMode>
  );
  const { rerender } = render(page('visible'));
  type('lines[0].price', '2.25');
  rerender(page('hidden'));
  order.note = 'unseen';
  rerender(page('visible', order, ','));
  click('undo');
  expect([total(), order.note]).toEqual(['2,25', undefined]);
  rerender(page('visible', other, ','));
  act(() => void (order.note = 'elsewhere'));
  expect([total(), screen.getByText<HTMLButtonElement>('undo').disabled]).toEqual(['3', true]);
});

test('a row that is removed elsewhere goes without an error', () => {
  const order = orderOf(3);
  render(<Form order={order} />, { wrapper: StrictMode });
  type('lines[2].price', '7');
  act(() => void order.lines.shift());
  expect(Array.from(document.querySelectorAll('input'), ({ value }) => value)).toEqual([
    '1.5',
    '7',
  ]);
});

test('a page from the server hydrates without a complaint, and then works', async () => {
  const container = document.body.appendChild(document.createElement('div'));
  container.innerHTML = renderToString(<Form order={orderOf(2)} decimal="," />);
  expect(total()).toBe('3');
  const complain = vi.spyOn(console, 'error');
  const order = orderOf(2);
  const root = await act(async () =>
    hydrateRoot(container, <Form order={order} decimal="," />, {
      onRecoverableError: console.error,
    }),
  );
  type('lines[1].price', '2,25');
  click('commit');
  expect([order.total, total(), complain.mock.calls]).toEqual([3.75, '3,75', []]);
  act(() => root.unmount());
});

const Note = memo(({ form }: { form: DraftView<Order> }) => <b>{form.get('note')}</b>);
const views: DraftView<Order>[] = [];
function Parent() {
  const form = useDraft(Order);
  views.push(form);
  return <Note form={form} />;
}

test('a view is another object only when what was read of it has changed, also by a memo child', () => {
  const { container } = render(<Parent />);
  const form = views[0] as DraftView<Order>;
  act(() => form.insert('lines'));
  expect(views).toHaveLength(1);
  act(() => form.set('note', 'a'));
  expect([new Set(views).size, container.textContent]).toEqual([2, 'a']);
});

test('listing the messages notes their paths and their texts', () => {
  const draft = a.draft(orderOf(1));
  const { result } = renderHook(() => ({ ...useDraft(draft).messages }));
  act(() => draft.set('lines[0].price', '101'));
  act(() => draft.set('lines[0].price', '102'));
  expect(result.current).toEqual({ 'lines[0].price': ['expected at most 100, got 102'] });
});

test('a history from elsewhere is followed, and not stopped', () => {
  const order = orderOf(1);
  const steps = a.history(order);
  const { result, unmount } = renderHook(() => useHistory(steps).canUndo, { wrapper: StrictMode });
  act(() => void (order.note = 'a'));
  unmount();
  expect([result.current, steps.undo()]).toEqual([true, true]);
});

test('a snapshot with dates, secrets, fallbacks and kept keys does not render without end', () => {
  const Odd = a.model(
    {
      at: a.datetime(),
      pin: secret(a.string()),
      tags: a.list(a.string(), { fallback: () => ['a'] }),
      commit: a.string({ default: 'x' }),
      canUndo: a.boolean({ default: true }),
    },
    { unknown: 'keep' },
  );
  const odd = Odd.parse({ at: '2020-01-01T00:00:00Z', pin: '1', more: 1 });
  const hooks = vi.fn(() => [
    useSnapshot(odd).tags,
    useDraft(odd).get('tags'),
    useHistory(odd).canUndo,
  ]);
  expect([renderHook(hooks).result.current, hooks.mock.calls.length]).toEqual([
    [['a'], ['a'], false],
    1,
  ]);
});

test('a wrong argument is refused, and the types are those of the model', () => {
  const order = orderOf(1);
  expect(() => renderHook(() => useDraft({} as Order))).toThrow('a model or an instance');
  expect(() => renderHook(() => useHistory(undefined as never))).toThrow('history');
  // @ts-expect-error: a draft has its options
  expect(() => renderHook(() => useDraft(a.draft(order), {}))).toThrow('setOptions');
  const { current } = renderHook(() => [useDraft(Order), useSnapshot(order)] as const).result;
  typeOf(current[0].commit()).is<Order | undefined>();
  typeOf(current[1]).is<a.Snapshot<Order>>();
  // @ts-expect-error: no such path
  expect(() => current[0].get('nope')).toThrow('leads to no input');
});
