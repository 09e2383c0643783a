import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { cipher, invoiceOf } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

function diffOf(instance, change) {
  const before = a.snapshot(instance);
  change(instance);
  return a.diff(before, instance);
}

test('it has the keys and forms of JSON, computed attributes too', () => {
  const patch = diffOf(invoiceOf(1, 2), (invoice) => {
    invoice.note = 'x';
    invoice.lines[1].unitPrice = 5;
  });
  expect(patch).toEqual([
    { op: 'add', path: '/note', value: 'x' },
    { op: 'replace', path: '/lines/1/unit_price', value: 5 },
    { op: 'replace', path: '/total', value: 6 },
  ]);
  expect(a.diff(invoiceOf(1), invoiceOf(1))).toEqual([]);
});

test('a move is one operation in either direction, and so is removing the first of many rows', () => {
  const many = () => invoiceOf(...new Array(50).fill(0));
  const move =
    (from, to) =>
    ({ lines }) =>
      a.transaction(() => lines.splice(to, 0, ...lines.splice(from, 1)));
  expect(diffOf(many(), move(0, 49))).toEqual([
    { op: 'move', from: '/lines/0', path: '/lines/49' },
  ]);
  expect(diffOf(many(), move(49, 3))).toEqual([
    { op: 'move', from: '/lines/49', path: '/lines/3' },
  ]);
  const box = new (holderOf(a.list(a.integer())))({ value: [...Array(2000).keys()] });
  expect(diffOf(box, ({ value }) => value.shift())).toEqual([{ op: 'remove', path: '/value/0' }]);
});

test('keys are escaped, and __proto__ is one like any other', () => {
  const Box = holderOf(a.dict(a.integer()));
  const after = Box.parse(JSON.parse('{"value":{"a/b~":1,"__proto__":2}}'));
  const patch = a.diff(Box.parse({ value: {} }), after);
  expect(patch.map(({ path }) => path)).toEqual(['/value/a~1b~0', '/value/__proto__']);
  expect(a.equals(a.applyPatch(Box.parse({ value: {} }), patch), after)).toBe(true);
});

test('a secret travels as its envelope, and without a cipher the diff says that it cannot', () => {
  const Vault = a.model({
    keys: a.list(secret(a.string(), { cipher })),
    pin: secret(a.string(), { optional: true }),
  });
  const vault = new Vault({ keys: ['one'], pin: 'old' });
  const twin = a.copy(vault);
  const patch = diffOf(vault, ({ keys }) => keys.push('swordfish'));
  expect(JSON.stringify(patch)).not.toContain('swordfish');
  expect(a.applyPatch(twin, patch).keys[1].reveal()).toBe('swordfish');
  expect(issuesOf(() => diffOf(vault, () => (vault.pin = 'new')))).toEqual(['pin secret']);
  expect(diffOf(vault, () => (vault.pin = 'new'))).toEqual([]);
  expect(diffOf(vault, () => a.unset(vault, 'pin'))).toEqual([{ op: 'remove', path: '/pin' }]);
});

test('it takes two snapshots, or plain data beside one, and refuses what has no model', () => {
  const invoice = invoiceOf(1);
  const before = a.snapshot(invoice);
  invoice.note = 'x';
  expect(a.diff(a.snapshot(invoice), before)).toEqual([{ op: 'remove', path: '/note' }]);
  expect(a.diff(before, { ...before, limit: 5 })).toEqual([
    { op: 'replace', path: '/limit', value: 5 },
  ]);
  expect(() => a.diff({}, {})).toThrow('diff: expected an instance, or what snapshot has returned');
  expect(() => a.diff(invoice, invoice.lines[0])).toThrow('states of one class');
});
