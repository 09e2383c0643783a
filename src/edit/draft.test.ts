import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test, vi } from 'vitest';
import { changesOf, invoiceOf, Line } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { errorOf } from '../../test/support/refusal.js';

test('refused text is shown and never stored, and commit writes only what was edited', () => {
  const invoice = invoiceOf(1.125, 2);
  const form = a.draft(invoice, { decimal: ',' });
  for (const text of ['1', '15', '150']) form.set('lines[1].unit_price', text);
  expect([form.get('lines[0].unit_price'), form.get('lines[1].unit_price')]).toEqual([
    '1,125',
    '150',
  ]);
  expect(form.messages).toEqual({ 'lines[1].unit_price': ['expected at most 100, got 150'] });
  expect([form.isDirty, form.commit(), invoice.total]).toEqual([true, undefined, 3.125]);
  form.set('lines[1].unit_price', '2,5');
  form.set('lines[0].unit_price', '1,125');
  expect(form.get('total')).toBe('3,625');
  expect(changesOf(invoice, form.commit)).toEqual([['lines.1.unitPrice']]);
  expect([form.isDirty, form.messages]).toEqual([false, {}]);
});

test('the rule of a holder is at the row that it points to, also in a draft of that row', () => {
  const invoice = invoiceOf(50, 10);
  const whole = a.draft(invoice);
  whole.set('lines[1].unit_price', '60');
  expect(whole.messages).toEqual({ 'lines[1].unit_price': ['passes the limit'] });
  const [first, second] = invoice.lines.map((line) => a.draft(line));
  second.set('unit_price', '60');
  first.set('unit_price', '95');
  expect([first.messages, second.messages]).toEqual([
    { '': ['passes the limit'] },
    { unit_price: ['passes the limit'] },
  ]);
  const listener = vi.fn();
  second.subscribe(listener);
  invoice.limit = 200;
  expect([listener.mock.calls.length, second.messages]).toEqual([1, {}]);
});

test('an untouched input has no message before a commit, and reset forgets that', () => {
  const form = a.draft(invoiceOf());
  form.insert('lines');
  expect([form.messages, form.isDirty]).toEqual([{}, true]);
  form.commit();
  expect(form.messages).toEqual({ 'lines[0].unit_price': ['required, but missing'] });
  form.reset();
  expect([form.get('lines'), form.messages, form.isDirty]).toEqual([[], {}, false]);
});

test('what is typed follows its row, and changes made meanwhile survive and show', () => {
  const invoice = invoiceOf(1, 2, 3);
  const form = a.draft(invoice);
  form.set('lines[1].unit_price', '20');
  form.remove('lines', 0);
  form.insert('lines', 1, { unit_price: '7' });
  invoice.lines.unshift({ id: 9, unitPrice: 9 });
  a.mergePatch(invoice, { note: 'theirs', lines: invoice.toJSON().lines });
  invoice.lines[3].unitPrice = 4;
  const prices = () =>
    form.get('lines').map((_name, index) => form.get(`lines[${index}].unit_price`));
  expect([form.get('note'), prices()]).toEqual(['theirs', ['9', '20', '7', '4']]);
  form.move('lines', 0, 3);
  const names = form.get('lines');
  form.commit();
  expect(invoice.lines.map(({ unitPrice }) => unitPrice)).toEqual([20, 7, 4, 9]);
  expect(form.get('lines')).toEqual(names);
});

test('before a commit it binds no child, and no hook sees it', () => {
  const writes = [];
  class Logged extends Line.extend({}) {
    get unitPrice() {
      return super.unitPrice;
    }
    set unitPrice(price) {
      writes.push(price);
      if (price === 13)
        throw new a.ValidationError('Line', [{ path: ['unitPrice'], code: 'luck', message: 'no' }]);
      super.unitPrice = price;
    }
  }
  const line = new Logged({ unitPrice: 1 });
  const form = a.draft(line);
  form.set('unit_price', '13');
  expect([form.messages, writes]).toEqual([{}, []]);
  expect([form.commit(), form.messages]).toEqual([undefined, { unit_price: ['no'] }]);

  const Fixed = a.model({ line: Line, n: a.integer() }, { frozen: true });
  const free = new Line({ unitPrice: 1 });
  const box = new (holderOf(Fixed))({ value: { line: free, n: 1 } });
  const other = a.draft(box);
  other.set('value.n', '2');
  expect(other.commit().toJSON().value).toEqual({ line: { unit_price: 1 }, n: 2 });
  expect(box.value.line).not.toBe(free);
});

test('a blank clears, but leaves a secret alone, and what was not edited keeps its digits', () => {
  const Doc = a.model({
    note: a.string({ optional: true }),
    size: a.integer({ nullable: true, default: 1 }),
    kind: a.string({ default: 'plain' }),
    tags: a.list(a.string(), { separator: ',' }),
    pin: secret(a.string()),
    at: a.datetime(),
    seen: a.boolean(),
  });
  const at = '2020-06-01T10:00:00.1234567Z';
  const doc = new Doc({ note: 'x', kind: 'rich', tags: ['a'], pin: 'one', at, seen: true });
  const form = a.draft(doc, { timeZone: 'Europe/Oslo' });
  expect(['pin', 'at', 'seen', 'tags'].map(form.get)).toEqual([
    '',
    '2020-06-01T12:00:00.123',
    'true',
    ['a'],
  ]);
  for (const path of ['note', 'size', 'kind', 'tags', 'pin']) form.set(path, '');
  form.set('at', form.get('at'));
  form.set('seen', false);
  expect(form.commit().toJSON()).toEqual({
    size: null,
    kind: 'plain',
    tags: [],
    pin: '[secret]',
    at,
    seen: false,
  });
  form.set('tags', 'b, c');
  expect([...form.commit().tags, doc.pin.reveal()]).toEqual(['b', 'c', 'one']);
});

test('a draft of a class starts with the defaults that it shows, and keeps its text', () => {
  const User = a.model({
    id: a.uuid({ default: () => crypto.randomUUID() }),
    name: a.string(),
    admin: a.boolean(),
    home: a.model({ city: a.string() }),
    work: a.optional(a.model({ city: a.string() })),
    lines: a.list(Line),
  });
  const form = a.draft(User);
  const id = form.get('id');
  expect([form.messages, form.isDirty, form.commit()]).toEqual([{}, false, undefined]);
  expect(Object.keys(form.messages)).toEqual(['name', 'home.city']);
  for (const path of ['name', 'home.city', 'work.city']) form.set(path, 'x');
  form.set('work.city', '');
  form.insert('lines', 0, { unit_price: '1' });
  const json = { id, name: 'x', admin: false, home: { city: 'x' }, lines: [{ unit_price: 1 }] };
  expect([form.commit().toJSON(), form.get('name'), form.isDirty]).toEqual([json, 'x', false]);
});

test('the tag picks the option, to which attributes of the same name carry over', () => {
  const at = a.datetime();
  const Card = a.model({ by: a.oneOf(['card']), at, digits: a.string() });
  const Cash = a.model({ by: a.oneOf(['cash']), at });
  const json = { by: 'cash', at: '2020-01-01T00:00:00.1234567Z' };
  const sale = holderOf(a.union([Card, Cash])).parse({ value: json });
  const form = a.draft(sale);
  form.set('value.digits', '1');
  expect(form.isDirty).toBe(false);
  form.set('value.by', 'cheque');
  expect(Object.keys(form.messages)).toEqual(['value.by']);
  form.set('value.by', 'card');
  expect(form.commit().toJSON().value).toEqual({ ...json, by: 'card', digits: '1' });
});

test('it edits dicts, tuples, kept keys and a fallback, and has the message of once', () => {
  const Doc = a.model(
    {
      id: a.integer({ once: true }),
      map: a.dict(a.integer()),
      pair: a.tuple([a.integer(), a.integer()]),
      tags: a.list(a.string(), { fallback: () => ['a'], unique: true }),
    },
    { unknown: 'keep' },
  );
  const doc = Doc.parse({ id: 1, map: { a: 1 }, pair: [1, 2], other: 'x' });
  const form = a.draft(doc);
  const texts = { id: '2', 'map.a': '', 'map["b.c"]': '2', 'pair[1]': '3', other: 'y' };
  for (const [path, text] of Object.entries(texts)) form.set(path, text);
  form.insert('tags', 1, 'a');
  expect(Object.keys(form.messages)).toEqual(['id', 'tags[1]']);
  form.set('id', '1');
  form.set('tags[1]', 'b');
  expect(form.commit().toJSON()).toEqual({
    id: 1,
    map: { 'b.c': 2 },
    pair: [1, 3],
    other: 'y',
    tags: ['a', 'b'],
  });
});

test("a server's issue stays until its input is edited", () => {
  const form = a.draft(invoiceOf(1));
  form.show({ issues: [{ path: ['lines', 0, 'unitPrice'], message: 'too cheap' }] });
  form.set('note', 'x');
  expect(form.messages).toEqual({ 'lines[0].unit_price': ['too cheap'] });
  expect(form.messages).toBe(form.messages);
  form.set('lines[0].unit_price', '2');
  expect(form.messages).toEqual({});
});

test('listeners hear of each edit, of a change to the instance, and once of a commit', () => {
  const invoice = invoiceOf(1);
  const form = a.draft(invoice);
  const seen = [];
  const stop = form.subscribe(() => seen.push([form.get('note'), form.isDirty]));
  form.set('note', 'x');
  form.commit();
  invoice.note = 'y';
  stop();
  invoice.note = 'z';
  expect(seen).toEqual([
    ['x', true],
    ['x', false],
    ['y', false],
  ]);
});

test.each([
  [(form) => form.get('lines['), 'get: "lines[" is no path'],
  [(form) => form.set('nope', ''), 'set: "nope" leads to no input'],
  [(form) => form.set('__proto__.x', ''), 'leads to no input'],
  [(form) => form.set('lines[1].id', ''), 'leads to no input'],
  [(form) => form.set('total', '1'), 'set: "total" is computed'],
  [(form) => form.insert('note'), 'insert: "note" is no list'],
  [(form) => form.insert('lines', 0, { nope: '1' }), 'leads to no input'],
  [(form) => form.remove('lines', 1), 'remove: "lines" has no row 1'],
  [(form) => form.move('lines', 0, -1), 'has no row -1'],
])('a wrong path is refused by name, and changes nothing: %s', (call, message) => {
  const form = a.draft(invoiceOf(1));
  expect(errorOf(() => call(form)).message).toContain(message);
  expect([form.isDirty, form.get('lines').length]).toEqual([false, 1]);
});

test('a fallback follows the edits, until text is typed for it', () => {
  const file = new (a.model({
    name: a.string(),
    path: a.string({ fallback: ({ name }) => `${name}.txt` }),
  }))({ name: 'a' });
  const form = a.draft(file);
  form.set('name', 'b');
  expect(form.get('path')).toBe('b.txt');
  form.set('path', 'a.txt');
  expect(form.commit().path).toBe('a.txt');
});

test('each instance of a class has defaults of its own', () => {
  const form = a.draft(holderOf(a.uuid({ default: () => crypto.randomUUID() })));
  expect(form.commit().value).not.toBe(form.commit().value);
});

test('a union without a tag changes its option, and a typed secret does not come along', () => {
  const form = a.draft(
    new (holderOf(a.union([a.model({ p: a.integer() }), a.model({ q: a.string() })])))({
      value: { p: 1 },
    }),
  );
  form.set('value.p', '');
  form.set('value.q', 'x');
  expect(form.commit().toJSON()).toEqual({ value: { q: 'x' } });

  const options = [secret(a.string()), a.integer()].map((code, index) =>
    a.model({ by: a.oneOf([index]), code }),
  );
  const other = a.draft(holderOf(a.union(options)));
  other.set('value.by', '0');
  other.set('value.code', 'swordfish');
  other.set('value.by', '1');
  other.commit();
  expect([other.get('value.code'), other.messages]).toEqual([
    '',
    { 'value.code': ['required, but missing'] },
  ]);
});

test('typing keeps its meaning under other options, and is spelled by them if it can be read', () => {
  const Parcel = a.model({
    name: a.string({ trim: true }),
    weight: a.number(),
    fee: a.number({ min: 2 }),
    sides: a.list(a.number()),
    pin: secret(a.number()),
  });
  const parcel = new Parcel({ name: 'a', weight: 1, fee: 2.5, sides: [], pin: 1 });
  const form = a.draft(parcel, { decimal: ',' });
  const typed = { name: 'b ', weight: '1,500', fee: '1,500', sides: ['0,5', '2'], pin: '1,5' };
  for (const [path, text] of Object.entries(typed)) form.set(path, text);
  const listener = vi.fn();
  form.subscribe(listener);
  form.setOptions({ decimal: '.' });
  expect(Object.keys(typed).map(form.get)).toEqual(['b ', '1.5', '1.5', ['0.5', '2'], '1,5']);
  expect([Object.keys(form.messages), listener.mock.calls.length]).toEqual([['fee'], 1]);
  form.set('fee', '1,500');
  form.commit();
  expect([parcel.weight, parcel.fee, ...parcel.sides, parcel.pin.reveal()]).toEqual([
    1.5, 1500, 0.5, 2, 1.5,
  ]);
  expect(() => form.setOptions({ decimal: ';' })).toThrow('setOptions');
});

test('a rule can point at the row that was written, in a draft and in an assignment', () => {
  const seen = [];
  const Cart = a.model(
    { lines: a.list(a.model({ cost: a.model({ net: a.number() }) })) },
    {
      invariants: {
        limit: {
          check: ({ lines }) =>
            lines.reduce((sum, { cost }) => sum + cost.net, 0) < 10 || 'too much',
          field({ lines }, written) {
            seen.push([...written]);
            return written.size ? ['lines', lines.findIndex((line) => written.has(line))] : 'lines';
          },
        },
      },
    },
  );
  const cart = new Cart({ lines: [1, 2, 3].map((net) => ({ cost: { net } })) });
  const [, line] = cart.lines;
  expect(errorOf(() => (line.cost.net = 9)).issues[0].path).toEqual(['lines', 1]);
  expect(seen).toEqual([[line, line.cost]]);
  expect(errorOf(() => cart.lines.unshift({ cost: { net: 9 } })).issues[0].path).toEqual([
    'lines',
    0,
  ]);
  expect(errorOf(() => (cart.lines = [{ cost: { net: 10 } }])).issues[0].path).toEqual(['lines']);
  const form = a.draft(cart);
  form.set('lines[0].cost.net', '9');
  expect(form.messages).toEqual({ 'lines[0]': ['too much'] });
  form.reset();
  form.insert('lines', 1, { 'cost.net': '9' });
  expect(form.messages).toEqual({ 'lines[1]': ['too much'] });
});

test('the path of an issue that is shown may be text', () => {
  const form = a.draft(invoiceOf(1));
  form.show({ issues: [{ path: 'lines[0].unitPrice', message: 'has changed' }] });
  expect(form.messages).toEqual({ 'lines[0].unit_price': ['has changed'] });
});

test('an edit shows under every spelling of its path, and in what is computed from it', () => {
  const form = a.draft(invoiceOf(1, 2));
  const paths = [
    'lines[0].unit_price',
    'lines.0.unit_price',
    'lines["0"].unit_price',
    'lines[1].unit_price',
    'total',
  ];
  for (const [index, path] of paths.slice(0, 3).entries()) {
    paths.map(form.get);
    form.set(path, `${index + 5}`);
    expect(paths.map(form.get).map(Number)).toEqual([
      index + 5,
      index + 5,
      index + 5,
      2,
      index + 7,
    ]);
  }
});

test('listeners hear of typing inside a transaction that is rolled back', async () => {
  const form = a.draft(invoiceOf(1));
  const listener = vi.fn();
  form.subscribe(listener);
  const typeAndFail = () => {
    form.set('note', 'kept');
    throw new Error('undone');
  };
  expect(() => a.transaction(typeAndFail)).toThrow('undone');
  await Promise.resolve();
  expect([form.get('note'), listener.mock.calls.length]).toEqual(['kept', 1]);
});

test('under other options, text that was out of range is respelled, and text that was no number is read anew', () => {
  const Trip = a.model({
    km: a.number(),
    day: a.date(),
    seats: a.integer(),
    fare: a.decimal({ max: '5' }),
    at: a.datetime({ max: '2020-01-01T00:00:00Z' }),
  });
  const form = a.draft(Trip, { decimal: '.', dateOrder: 'mdy', timeZone: 'UTC' });
  const typed = {
    km: '1,5',
    day: '03/04/2030',
    seats: '1,000',
    fare: '6.25',
    at: '2030-01-01T10:00',
  };
  for (const [path, text] of Object.entries(typed)) form.set(path, text);
  form.setOptions({ decimal: ',', dateOrder: 'dmy', timeZone: 'Europe/Oslo' });
  expect(Object.keys(typed).map(form.get)).toEqual([
    '1,5',
    '2030-03-04',
    '1000',
    '6,25',
    '2030-01-01T11:00',
  ]);
  expect(Object.keys(form.messages)).toEqual(['fare', 'at']);
});

test('a message that is shown follows its row, and goes with it', () => {
  const invoice = invoiceOf(1, 2, 3);
  const form = a.draft(invoice);
  form.show({
    issues: [0, 1].map((at) => ({ path: ['lines', at, 'unitPrice'], message: `was ${at}` })),
  });
  invoice.lines.reverse();
  expect(form.messages).toEqual({
    'lines[2].unit_price': ['was 0'],
    'lines[1].unit_price': ['was 1'],
  });
  expect(form.isDirty).toBe(false);
  form.move('lines', 2, 0);
  invoice.lines.splice(1, 1);
  expect(form.messages).toEqual({ 'lines[0].unit_price': ['was 0'] });
  form.set('lines[0].unit_price', '5');
  expect(form.messages).toEqual({});
});
