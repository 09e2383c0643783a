import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { changesOf, cipher, invoiceOf } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

test('it writes in place, as one commit, and a moved row stays itself', () => {
  const invoice = invoiceOf(1, 2);
  const [first] = invoice.lines;
  const patch = [
    { op: 'test', path: '/total', value: 3 },
    { op: 'move', from: '/lines/0', path: '/lines/-' },
    { op: 'replace', path: '/lines/1/unit_price', value: 5 },
    { op: 'copy', from: '/lines/1/unit_price', path: '/limit' },
    { op: 'remove', path: '/lines/0' },
  ];
  expect(changesOf(invoice, () => a.applyPatch(invoice, patch))).toHaveLength(1);
  expect(invoice.toJSON()).toEqual({ limit: 5, lines: [{ id: 1, unit_price: 5 }], total: 5 });
  expect(invoice.lines[0]).toBe(first);
});

test('the rules see only the result', () => {
  const Box = a.model({
    tags: a.list(a.string(), { unique: true, minLength: 2 }),
    title: a.string(),
  });
  const box = a.applyPatch(new Box({ tags: ['x', 'y'], title: 't' }), [
    { op: 'remove', path: '/title' },
    { op: 'replace', path: '/tags/0', value: 'y' },
    { op: 'remove', path: '/tags/1' },
    { op: 'add', path: '/tags/1', value: 'x' },
    { op: 'add', path: '/title', value: 'u' },
  ]);
  expect(box.toJSON()).toEqual({ tags: ['y', 'x'], title: 'u' });
});

test('a refused result has all its issues by JSON keys, and changes nothing', () => {
  const invoice = invoiceOf(1, 2);
  const patch = [
    { op: 'add', path: '/note', value: 'x' },
    { op: 'replace', path: '/lines/0/unit_price', value: -1 },
    { op: 'remove', path: '/lines/1/unit_price' },
    { op: 'add', path: '/lines/1/unitPrice', value: 1 },
  ];
  expect(issuesOf(() => a.applyPatch(invoice, patch))).toEqual([
    'lines.0.unit_price min',
    'lines.1.unit_price required',
    'lines.1.unitPrice unknown',
  ]);
  expect(() => a.applyPatch(invoice, [patch[0], { ...patch[1], value: 99 }])).toThrow(
    'passes the limit',
  );
  expect(invoice.toJSON()).toEqual(invoiceOf(1, 2).toJSON());
});

test.each([
  [null, 'expected an object'],
  [{ op: 'swap', path: '/note' }, 'expected the op'],
  [{ op: 'add', path: 'note', value: 1 }, 'expected a path'],
  [{ op: 'add', path: '/a~2', value: 1 }, 'expected a path'],
  [{ op: 'add', path: '/note' }, 'expected a value'],
  [{ op: 'add', path: '/note', value: new Date() }, 'a value of JSON'],
  [{ op: 'copy', path: '/note' }, 'expected a from'],
  [{ op: 'remove', path: '/note' }, 'no such path'],
  [{ op: 'remove', path: '' }, 'the whole'],
  [{ op: 'remove', path: '/lines/00' }, 'no such path'],
  [{ op: 'remove', path: '/lines/-' }, 'no such path'],
  [{ op: 'remove', path: '/lines/length' }, 'no such path'],
  [{ op: 'add', path: '/lines/2', value: {} }, 'no such path'],
  [{ op: 'add', path: '/limit/x', value: 1 }, 'no such path'],
  [{ op: 'add', path: '/__proto__/polluted', value: 1 }, 'no such path'],
  [{ op: 'add', path: '/constructor/prototype/polluted', value: 1 }, 'no such path'],
  [{ op: 'move', from: '/lines', path: '/lines/0' }, 'into itself'],
])('the malformed operation %j is named', (operation, problem) => {
  const { issues } = errorOf(() =>
    a.applyPatch(invoiceOf(1), [{ op: 'test', path: '/limit', value: 100 }, operation]),
  );
  expect(issues).toMatchObject([{ code: 'patch', limit: 1 }]);
  expect(issues[0].message).toMatch(new RegExp(`^operation 1.*${problem}`));
  expect({}.polluted).toBeUndefined();
});

test('a failed test has a code of its own, and what is no array is refused', () => {
  expect(
    issuesOf(() => a.applyPatch(invoiceOf(), [{ op: 'test', path: '/limit', value: 1 }])),
  ).toEqual(['test']);
  expect(issuesOf(() => a.applyPatch(invoiceOf(), {}))).toEqual(['type']);
});

test('no operation gets past only, and a write to a computed attribute is ignored', () => {
  const invoice = invoiceOf(1);
  for (const operation of [
    { op: 'replace', path: '/limit', value: 1 },
    { op: 'replace', path: '', value: { lines: [] } },
    { op: 'test', path: '/limit', value: 100 },
    { op: 'test', path: '/total', value: 1 },
    { op: 'copy', from: '/limit', path: '/lines/0/id' },
    { op: 'move', from: '/limit', path: '/lines/0/id' },
    { op: 'move', from: '/lines/0/id', path: '/limit' },
  ]) {
    expect(issuesOf(() => a.applyPatch(invoice, [operation], { only: ['lines'] }))).toEqual([
      'unknown',
    ]);
  }
  expect(
    a.applyPatch(invoice, [{ op: 'replace', path: '/total', value: 9 }], { only: ['lines'] }).total,
  ).toBe(1);
});

test('a secret can be replaced and moved with its row, but not read', () => {
  const User = a.model({ name: a.string(), pin: secret(a.string(), { cipher }) });
  const Team = a.model({ users: a.list(User), motto: a.json({ optional: true }) });
  const team = new Team({ users: ['a', 'b'].map((name) => ({ name, pin: `pin of ${name}` })) });
  for (const operation of [
    { op: 'copy', from: '/users/0/pin', path: '/users/0/name' },
    { op: 'move', from: '/users/0/pin', path: '/users/1/pin' },
    { op: 'copy', from: '/users', path: '/motto' },
    { op: 'move', from: '/users/0', path: '/motto' },
    { op: 'test', path: '/users/0/pin', value: 'pin of a' },
    { op: 'add', path: '/users/0/pin/x', value: 1 },
  ]) {
    expect(errorOf(() => a.applyPatch(team, [operation])).issues[0].code).toBe('secret');
  }
  a.applyPatch(team, [
    { op: 'move', from: '/users/0', path: '/users/1' },
    { op: 'replace', path: '/users/0/pin', value: 'new' },
  ]);
  expect(team.users.map(({ pin }) => pin.reveal())).toEqual(['new', 'pin of a']);
});

test('a patch that copies itself is refused at the limit', () => {
  const box = new (holderOf(a.json()))({ value: ['x'] });
  const patch = new Array(100).fill({ op: 'copy', from: '/value', path: '/value/-' });
  expect(() => a.applyPatch(box, patch)).toThrow('may copy at most 1000000');
});

test('a new tag picks another option, and the whole can be replaced', () => {
  const Card = a.model({ by: a.oneOf(['card']), digits: a.string() });
  const Cash = a.model({ by: a.oneOf(['cash']) });
  const sale = holderOf(a.union([Card, Cash])).parse({ value: { by: 'cash' } });
  const tag = { op: 'replace', path: '/value/by', value: 'card' };
  expect(issuesOf(() => a.applyPatch(sale, [tag]))).toEqual(['value.digits required']);
  expect(
    a.applyPatch(sale, [tag, { op: 'add', path: '/value/digits', value: '1' }]).value,
  ).toBeInstanceOf(Card);
  expect(
    a.applyPatch(sale, [{ op: 'replace', path: '', value: { value: { by: 'cash' } } }]).value,
  ).toBeInstanceOf(Cash);
});

test('it reaches into kept keys, JSON values, tuples and frozen children, and obeys once', () => {
  const Money = a.model({ cents: a.integer() }, { frozen: true });
  const Doc = a.model(
    {
      id: a.integer({ once: true }),
      data: a.json(),
      pair: a.tuple([a.integer(), a.string()]),
      cost: Money,
    },
    { unknown: 'keep' },
  );
  const doc = Doc.parse({
    id: 1,
    data: { list: [1] },
    pair: [1, 'x'],
    cost: { cents: 1 },
    more: { a: 1 },
  });
  const paths = ['/data/list/0', '/pair/0', '/cost/cents', '/more/a'];
  a.applyPatch(
    doc,
    paths.map((path) => ({ op: 'replace', path, value: 2 })),
  );
  expect(doc.toJSON()).toEqual({
    id: 1,
    data: { list: [2] },
    pair: [2, 'x'],
    cost: { cents: 2 },
    more: { a: 2 },
  });
  expect(issuesOf(() => a.applyPatch(doc, [{ op: 'replace', path: '/id', value: 2 }]))).toEqual([
    'id once',
  ]);
  expect(issuesOf(() => a.applyPatch(doc, [{ op: 'remove', path: '/pair/1' }]))).toEqual([
    'pair type',
  ]);
});
