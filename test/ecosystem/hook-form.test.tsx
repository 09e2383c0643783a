// @vitest-environment happy-dom
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { act, cleanup, fireEvent, render, renderHook, screen } from '@testing-library/react';
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import type { ComponentType } from 'react';
import { useForm } from 'react-hook-form';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { typeOf } from '../types/expect.js';
import { blockUnder, load } from './manual.js';

afterEach(cleanup);

const { Order, OrderForm } = await load<{
  Order: new (input: object) => a.AnyModel;
  OrderForm: ComponentType<{ order: a.AnyModel }>;
}>({ 'form.tsx': blockUnder('An edit form', 'tsx') }, { packages: 'external' });

const input = (name: string) => document.querySelector(`[name="${name}"]`) as HTMLInputElement;
const type = (name: string, value: string) =>
  act(async () => fireEvent.change(input(name), { target: { value } }));
const click = (element: Element | undefined) =>
  act(async () => fireEvent.click(element as Element));
const removeFirstRow = () => click(screen.getAllByText('Remove')[0]);
const save = () => click(screen.getByText('Save'));

describe("the manual's edit form", () => {
  const lines = [
    { id: 1, kilos: 1.125 },
    { id: 2, kilos: 2 },
  ];

  function open(giftWrap = true) {
    const order = new Order({ note: 'Soon', giftWrap, lines });
    const watcher = vi.fn();
    a.watch(order, watcher);
    render(<OrderForm order={order} />);
    return { order, watcher };
  }

  test.each([true, false])('is filled from the instance, with a box that is %s', (giftWrap) => {
    open(giftWrap);
    const texts = ['note', 'lines.0.kilos', 'lines.1.kilos'].map((name) => input(name).value);
    expect(texts).toEqual(['Soon', '1,125', '2']);
    expect(input('gift_wrap').checked).toBe(giftWrap);
  });

  test('keeps 1.125 when its input was visited, and writes only what was edited', async () => {
    const { watcher } = open();
    // On blur, react-hook-form replaces its value by the text of the input.
    await act(async () => fireEvent.blur(input('lines.0.kilos')));
    await type('note', 'Later');
    await save();
    expect(watcher.mock.calls).toEqual([[[{ path: ['note'], from: 'Soon', to: 'Later' }]]]);
  });

  test('clears a text, unticks a box and empties a list, as one commit', async () => {
    const { order, watcher } = open();
    await type('note', '');
    await click(input('gift_wrap'));
    await removeFirstRow();
    await removeFirstRow();
    await save();
    expect(order.toJSON()).toEqual({ gift_wrap: false, lines: [] });
    expect(watcher).toHaveBeenCalledTimes(1);
  });

  test('removes, edits and adds rows, and a row keeps its id', async () => {
    const { order } = open();
    await removeFirstRow();
    await type('lines.0.kilos', '2,5');
    await click(screen.getByText('Add'));
    await type('lines.1.kilos', '0,125');
    await save();
    expect(order.toJSON()).toHaveProperty('lines', [{ id: 2, kilos: 2.5 }, { kilos: 0.125 }]);
  });

  test('overwrites a change that the instance had meanwhile', async () => {
    const { order } = open();
    a.mergePatch(order, { note: 'Later' });
    await save();
    expect(order.toJSON()).toHaveProperty('note', 'Soon');
  });

  test('shows a refused value at its row, and writes nothing until it is corrected', async () => {
    const { order, watcher } = open();
    await type('note', 'Later');
    await type('lines.1.kilos', '0');
    await save();
    const messages = screen.getAllByRole('status').map((output) => output.textContent);
    expect(messages).toEqual(['', 'expected more than 0, got 0']);
    expect(watcher).not.toHaveBeenCalled();
    await type('lines.1.kilos', '3');
    await save();
    expect(order.toJSON()).toMatchObject({ note: 'Later', lines: [lines[0], { kilos: 3 }] });
  });
});

const text = { decimal: ',' } as const;

class Account extends a.model(
  {
    dailyLimit: a.number(),
    news: a.boolean(),
    topics: a.list(a.string(), { default: () => ['tea'] }),
    password: secret(a.string()),
  },
  { naming: 'snake_case' },
) {}
const schema = a.standard(a.omit(Account, ['password']), { text });
const newAccount = () => new Account({ dailyLimit: 1.125, news: false, password: 'sesame' });

function useAccountForm(account: Account) {
  const { password: _, ...json } = account.toJSON();
  const form = useForm({
    defaultValues: { ...json, daily_limit: a.draft(account, text).get('daily_limit') },
    resolver: standardSchemaResolver(schema, undefined, { raw: true }),
  });
  const submit = form.handleSubmit((values) => {
    typeOf(values.daily_limit).is<number | string>();
    typeOf(values.news).is<boolean | string>();
    typeOf(values.topics).is<string[] | string | undefined>();
    a.mergePatch(account, values, { text });
  });
  // @ts-expect-error: the names are those of JSON
  void (() => form.register('dailyLimit'));
  return { ...form, submit };
}

function Topics({ account }: { account: Account }) {
  const { register, submit } = useAccountForm(account);
  return (
    <form onSubmit={submit}>
      <input type="checkbox" value="tea" {...register('topics')} />
      <button type="submit">Save</button>
    </form>
  );
}

function Box({ values }: { values: Record<string, string> }) {
  const { register } = useForm({ defaultValues: values });
  return <input type="checkbox" {...register('news')} />;
}

describe('other forms of that pattern', () => {
  test('a list with a default is emptied, and a secret that was left out stays', async () => {
    const account = newAccount();
    render(<Topics account={account} />);
    await click(input('topics'));
    await save();
    expect(account).toStrictEqual(a.copy(newAccount(), { topics: [] }));
  });

  test("a holder's rule makes the handler throw, and nothing is written", async () => {
    const Bank = a.model(
      { account: Account },
      { invariants: { low: ({ account }) => account.dailyLimit < 5 } },
    );
    const bank = new Bank({ account: newAccount() });
    const form = renderHook(() => useAccountForm(bank.account)).result.current;
    act(() => form.setValue('daily_limit', '9'));
    await act(() => expect(form.submit()).rejects.toThrow(a.ValidationError));
    expect(bank.account.dailyLimit).toBe(1.125);
  });

  test('toText is no way to fill a form, since "false" ticks a box', () => {
    const News = a.model({ news: a.boolean() });
    render(<Box values={a.toText(new News({ news: false }))} />);
    expect(input('news').checked).toBe(true);
  });
});
