// @vitest-environment happy-dom
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react';
import * as a from 'attrium';
import { useForm } from 'react-hook-form';
import { afterEach, expect, test, vi } from 'vitest';
import { typeOf } from '../types/expect.js';
import { Book } from './shop.js';

afterEach(cleanup);

function BookForm({ save }: { save(book: Book): void }) {
  const { register, handleSubmit, formState } = useForm({
    resolver: standardSchemaResolver(a.standard(Book)),
    defaultValues: {
      title: 'Dune',
      price: 12,
      sale_price: 9,
      authors: [{ name: 'Frank Herbert' }],
    },
  });
  const { errors } = formState;
  const submit = handleSubmit((book) => {
    typeOf(book).is<Book>();
    save(book);
  });
  // @ts-expect-error: the names are those of JSON
  void (() => register('salePrice'));
  return (
    <form onSubmit={submit} aria-label="book">
      <input aria-label="price" {...register('price', { valueAsNumber: true })} />
      <input aria-label="sale" {...register('sale_price', { valueAsNumber: true })} />
      <input aria-label="author" {...register('authors.0.name')} />
      <p role="alert">{errors.price?.message}</p>
      <p role="alert">{errors.sale_price?.message}</p>
      <p role="alert">{errors.authors?.[0]?.name?.message}</p>
    </form>
  );
}

async function submit(values: Record<string, string>) {
  await act(async () => {
    for (const [label, value] of Object.entries(values)) {
      fireEvent.change(screen.getByLabelText(label), { target: { value } });
    }
    fireEvent.submit(screen.getByLabelText('book'));
  });
  return screen.getAllByRole('alert').map((alert) => alert.textContent);
}

test('react-hook-form shows each issue at its field, then submits an instance', async () => {
  const save = vi.fn<(book: Book) => void>();
  render(<BookForm save={save} />);
  expect(await submit({ price: '120' })).toEqual(['expected at most 100, got 120', '', '']);
  expect(await submit({ price: '5', author: '' })).toEqual([
    '',
    'expected "a sale lowers the price" to hold',
    'expected at least 1 character, got ""',
  ]);
  expect(save).not.toHaveBeenCalled();

  expect(await submit({ sale: '4', author: 'F. Herbert' })).toEqual(['', '', '']);
  const [[book]] = save.mock.calls as [[Book]];
  const authors = [{ name: 'F. Herbert' }];
  expect(book).toStrictEqual(new Book({ title: 'Dune', price: 5, salePrice: 4, authors }));
  expect(() => (book.price = 1)).toThrow(a.ValidationError);
});

class Loan extends a.model({
  days: a.integer({ min: 1, optional: true }),
  due: a.datetime({ assumeUtc: true }),
  renews: a.boolean(),
}) {}

function LoanForm({ save }: { save(loan: Loan): void }) {
  const { register, handleSubmit, formState } = useForm({
    resolver: standardSchemaResolver(a.standard(Loan, { text: true })),
    defaultValues: { days: '' },
  });
  return (
    <form onSubmit={handleSubmit((loan) => save(loan))} aria-label="book">
      <input aria-label="days" {...register('days')} />
      <input aria-label="due" type="datetime-local" {...register('due')} />
      <input type="checkbox" {...register('renews')} />
      <p role="alert">{formState.errors.due?.message}</p>
    </form>
  );
}

test('with text, react-hook-form takes an empty optional input and a datetime-local', async () => {
  const save = vi.fn<(loan: Loan) => void>();
  render(<LoanForm save={save} />);
  expect(await submit({})).toEqual(['required, but missing']);
  expect(await submit({ due: '2024-05-01T10:30' })).toEqual(['']);
  await submit({ days: '3' });
  const due = new Date('2024-05-01T10:30:00Z');
  expect(save.mock.calls.map(([loan]) => [loan.days, loan.due, loan.renews])).toEqual([
    [undefined, due, false],
    [3, due, false],
  ]);
});
