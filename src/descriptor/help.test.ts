import * as a from 'attrium';
import { expect, test } from 'vitest';

test('lists docs, inherited attributes and static ones', () => {
  class Chip {}
  class Timer extends Chip {}
  a.define(Chip, { id: a.lazy(() => 1, { doc: 'Burnt in\nat the factory' }) });
  a.define(Timer, { vendor: { get: () => 'x' } }, { static: true });
  a.define(Timer as never as a.Class<a.Device>, { mode: a.register(4, { bits: [1, 2] }) });
  expect(a.help(Timer).split('\n')).toEqual([
    'Timer',
    '  id (from Chip)',
    '    Burnt in',
    '    at the factory',
    '  mode: register 0x04, bits 1 to 2, read-write',
    '  static vendor',
  ]);
});

test("shows a wrapped field's rules, default and doc, and no instance's value", () => {
  const price = a.logged(a.number({ max: 100, default: 7, doc: 'In euros' }), () => {});
  class Book extends a.model({ price }) {}
  const text = a.help(new Book({ price: 42 }));
  expect(text).toMatch(/^Book\n {2}price: number, .*100.*default 7\n {4}In euros$/);
  expect(text).toBe(a.help(Book));
  class Novel extends Book.extend({ genre: a.string() }) {}
  expect(a.help(Novel)).toMatch(/price: .* \(from Book\)\n.*\n {2}genre: string$/);
});

test('says when there is nothing to show', () => {
  expect(a.help(class Empty {})).toBe('Empty has no managed attributes');
  expect(() => a.help('Book' as never)).toThrow('help: expected a class or an object');
});

test('takes one descriptor', () => {
  const price = a.number({ max: 100, doc: 'In euros\nwith tax' });
  const Book = a.model({ price: a.logged(price, () => {}) });
  const text = 'number, at most 100\n  In euros\n  with tax';
  expect([a.help(price), a.help(a.descriptorOf(Book, 'price'))]).toEqual([text, text]);
  expect(a.help(a.property({ get: () => 1, doc: 'One' }))).toBe('descriptor\n  One');
  expect(a.help({ get: () => 1, doc: 'One' })).toBe('descriptor\n  One');
  expect(a.help(new Map())).toBe('Map has no managed attributes');
});
