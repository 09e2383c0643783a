// @vitest-environment happy-dom
import type { AnyFieldApi } from '@tanstack/react-form';
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react';
import * as a from 'attrium';
import type { ComponentType, ReactNode } from 'react';
import { afterEach, expect, test, vi } from 'vitest';
import { blockUnder, load } from './manual.js';

afterEach(cleanup);

interface Form {
  Field: ComponentType<{ name: string; mode?: 'array'; children(field: AnyFieldApi): ReactNode }>;
  handleSubmit(): Promise<void>;
}

const { Order, useOrderForm } = await load<{
  Order: new (input: object) => a.AnyModel;
  useOrderForm(order: a.AnyModel): Form;
}>({ 'form.ts': blockUnder('TanStack Form', 'ts') }, { packages: 'external' });

function OrderForm({ order }: { order: a.AnyModel }) {
  const form = useOrderForm(order);
  const input = (name: string) => (
    <form.Field key={name} name={name}>
      {({ state, handleChange }) => (
        <input
          aria-label={name}
          title={state.meta.errors.map((issue) => issue.message).join()}
          value={state.value ?? ''}
          onChange={(event) => handleChange(event.target.value)}
        />
      )}
    </form.Field>
  );
  return (
    <>
      {input('note')}
      <form.Field name="lines" mode="array">
        {(rows) => (
          <>
            {rows.state.value.map((_: unknown, index: number) => input(`lines[${index}].kilos`))}
            <input type="button" value="Add" onClick={() => rows.pushValue({ kilos: '' })} />
            <input type="button" value="Remove" onClick={() => rows.removeValue(0)} />
          </>
        )}
      </form.Field>
      <input type="button" value="Save" onClick={() => form.handleSubmit()} />
    </>
  );
}

const input = (name: string) => screen.getByLabelText<HTMLInputElement>(name);
const type = (name: string, value: string) =>
  act(async () => fireEvent.change(input(name), { target: { value } }));
const click = (label: string) => act(async () => fireEvent.click(screen.getByText(label)));

function open() {
  const order = new Order({ note: 'Soon', lines: [{ kilos: 1.125 }] });
  const watcher = vi.fn();
  a.watch(order, watcher);
  render(<OrderForm order={order} />);
  return { order, watcher };
}

test('TanStack Form shows 1.125 with a comma, and saving it unchanged writes nothing', async () => {
  const { watcher } = open();
  expect([input('note').value, input('lines[0].kilos').value]).toEqual(['Soon', '1,125']);
  await click('Save');
  expect(watcher).not.toHaveBeenCalled();
});

test('a text, a nested value and a new row are saved as one commit', async () => {
  const { order, watcher } = open();
  await type('note', 'Later');
  await type('lines[0].kilos', '2,5');
  await click('Add');
  await type('lines[1].kilos', '0,125');
  expect(watcher).not.toHaveBeenCalled();
  await click('Save');
  expect(order.toJSON()).toEqual({ note: 'Later', lines: [{ kilos: 2.5 }, { kilos: 0.125 }] });
  expect(watcher).toHaveBeenCalledTimes(1);
});

test('a refused value shows at its field, and is not saved until it is corrected', async () => {
  const { order, watcher } = open();
  await type('lines[0].kilos', '0');
  expect(input('lines[0].kilos').title).toBe('expected more than 0, got 0');
  await click('Save');
  expect(watcher).not.toHaveBeenCalled();
  await type('lines[0].kilos', '3');
  await click('Save');
  expect(order.toJSON()).toEqual({ note: 'Soon', lines: [{ kilos: 3 }] });
});

test('a text can be cleared and a list emptied', async () => {
  const { order } = open();
  await type('note', '');
  await click('Remove');
  await click('Save');
  expect(order.toJSON()).toEqual({ lines: [] });
});
