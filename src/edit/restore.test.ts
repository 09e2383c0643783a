import * as a from 'attrium';
import { bbox, geometry } from 'attrium/geo';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { changesOf, invoiceOf, Line } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

test('it unsets what was added, keeps the rows, and writes only what differs, as one commit', () => {
  const invoice = invoiceOf(1, 2, 3);
  const [before, rows] = [a.snapshot(invoice), [...invoice.lines]];
  invoice.note = 'added';
  rows[1].unitPrice = 9;
  expect(changesOf(invoice, () => a.restore(invoice, before))).toEqual([
    ['lines.1.unitPrice', 'note'],
  ]);
  expect(invoice.toJSON()).toEqual(invoiceOf(1, 2, 3).toJSON());
  expect(rows.every((row, index) => row === invoice.lines[index])).toBe(true);
});

test('rows match by key, and without one by position', () => {
  const invoice = invoiceOf(1, 2, 3);
  const [before, [, second, third]] = [a.snapshot(invoice), invoice.lines];
  invoice.lines.shift();
  invoice.lines.reverse();
  a.restore(invoice, before);
  expect([invoice.lines[1] === second, invoice.lines[2] === third]).toEqual([true, true]);

  const box = new (holderOf(a.list(Line)))({ value: [{ unitPrice: 1 }, { unitPrice: 2 }] });
  const [state, last] = [a.snapshot(box), box.value[1]];
  box.value.shift();
  expect(a.restore(box, state).value[0]).toBe(last);
  expect(last.unitPrice).toBe(1);
});

test('the rule of a holder, once and frozen refuse it whole', () => {
  const invoice = invoiceOf(90, 5);
  const before = a.snapshot(invoice.lines[0]);
  a.assign(invoice.lines[0], { unitPrice: 1, id: 7 });
  invoice.lines[1].unitPrice = 50;
  expect(() => a.restore(invoice.lines[0], before)).toThrow('passes the limit');
  expect(invoice.lines[0].toJSON()).toEqual({ id: 7, unit_price: 1 });

  const Once = a.model({ id: a.integer({ once: true, optional: true }) });
  expect(issuesOf(() => a.restore(new Once({ id: 1 }), new Once()))).toEqual(['id once']);
  const Frozen = a.model({ n: a.integer() }, { frozen: true });
  expect(issuesOf(() => a.restore(new Frozen({ n: 1 }), new Frozen({ n: 2 })))).toEqual([
    'n frozen',
  ]);
});

test('a snapshot brings back secrets, kept keys, the spelling of times, and an unset fallback', () => {
  const Doc = a.model(
    {
      at: a.datetime(),
      pin: secret(a.string()),
      slug: a.string({ fallback: (doc) => `${doc.at.getUTCFullYear()}` }),
      n: a.integer({ convert: (n) => n + 1 }),
    },
    { unknown: 'keep' },
  );
  const doc = Doc.parse({ at: '2020-01-01T01:00:00.1234567+01:00', pin: 'one', other: [1], n: 1 });
  const [before, json] = [a.snapshot(doc), doc.toJSON()];
  a.assign(doc, { at: new Date(0), pin: 'two', slug: 'x', n: 5 });
  a.kept(doc).other = undefined;
  expect([a.restore(doc, before).toJSON(), doc.pin.reveal()]).toEqual([json, 'one']);

  a.assign(doc, { at: new Date(0), n: 5 });
  expect(a.restore(doc, { ...before }).toJSON()).toEqual(json);
});

test('plain data is checked, and may hold parts of real snapshots', () => {
  const invoice = invoiceOf(1, 2);
  const before = a.snapshot(invoice);
  a.restore(invoice, { ...before, lines: before.lines.slice(1) });
  expect(invoice.total).toBe(2);
  expect(a.restore(invoice, structuredClone(before)).total).toBe(3);
  expect(issuesOf(() => a.restore(invoice, { lines: [{ unitPrice: -1 }] }))).toEqual([
    'lines.0.unitPrice min',
  ]);
  expect(issuesOf(() => a.restore(invoice, null))).toEqual(['type']);
  expect(() => a.restore(invoice, before.lines[0])).toThrow('a state of Invoice, got one of Line');
});

test('an instance as the state shares nothing with the result', () => {
  const [invoice, other] = [invoiceOf(), invoiceOf(1)];
  a.restore(invoice, other).lines[0].unitPrice = 2;
  expect(other.total).toBe(1);
});

test('a child that has come to stand in two places gets the values of both', () => {
  const Pair = a.model({ left: Line, right: Line });
  const pair = new Pair({ left: { unitPrice: 1 }, right: { unitPrice: 2 } });
  const before = a.snapshot(pair);
  pair.right = pair.left;
  a.restore(pair, before);
  expect([pair.left.unitPrice, pair.right.unitPrice]).toEqual([1, 2]);
});

test('a snapshot that was taken while a check was broken is refused', () => {
  const box = new (holderOf(
    a.list(a.integer(), { optional: true, check: (list) => list.length < 2 }),
  ))({ value: [1] });
  const broken = a.transaction(() => {
    box.value.push(2);
    const state = a.snapshot(box);
    box.value = undefined;
    return state;
  });
  expect(issuesOf(() => a.restore(box, broken))).toEqual(['value check']);
});

test('a follower gets its own earlier value, in restore, undo and a patch', () => {
  const Place = a.model({ shape: geometry({ bbox: 'box' }), box: bbox() });
  const at = (x) => ({ type: 'Point', coordinates: [x, 0] });
  const place = Place.parse({ shape: at(1), box: [0, 0, 9, 9] });
  const [before, json, steps] = [a.snapshot(place), place.toJSON(), a.history(place)];
  place.shape = at(2);
  steps.undo();
  expect(place.toJSON()).toEqual(json);
  a.assign(place, { shape: at(3), box: [0, 0, 9, 9] });
  expect(a.applyPatch(Place.parse(json), a.diff(before, place)).toJSON()).toEqual(place.toJSON());
  expect(a.restore(place, before).toJSON()).toEqual(json);
});

test('an instance that was assigned since is taken away, and not overwritten', () => {
  const [ann, bob] = [1, 2].map((id) => new Line({ id, unitPrice: id }));
  const task = new (a.model({ owner: Line, made: Line, team: a.list(Line) }))({
    owner: ann,
    made: { unitPrice: 3 },
    team: [ann],
  });
  const [before, json] = [a.snapshot(task), task.toJSON()];
  a.assign(task, { owner: bob, made: bob, team: [bob] });
  expect(a.restore(task, before).toJSON()).toEqual(json);
  expect([task.owner === ann, task.team[0] === ann, bob.toJSON()]).toEqual([
    true,
    true,
    { id: 2, unit_price: 2 },
  ]);
});

test('a follower that neither state has stays away in a patch', () => {
  const Place = a.model({ shape: geometry({ bbox: 'box' }), box: bbox({ optional: true }) });
  const [from, to] = [1, 2].map((x) =>
    Place.parse({ shape: { type: 'Point', coordinates: [x, 0] } }),
  );
  expect(a.applyPatch(from, a.diff(from, to)).toJSON()).toEqual(to.toJSON());
});
