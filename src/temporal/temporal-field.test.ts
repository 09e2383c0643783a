import { runInNewContext } from 'node:vm';
import * as a from 'attrium';
import { duration, instant, interval, plainDate } from 'attrium/temporal';
import { expect, test } from 'vitest';
import { holderOf, takes, textReader } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

const SPELLINGS = [
  ['instant', instant, '2024-05-17 23:00:00.1000000005+01:00', '2024-05-17T22:00:00.1Z'],
  ['duration', duration, '90m', 'PT1H30M'],
  ['interval', interval, '2024-01-01/', '2024-01-01T00:00:00Z/..'],
];

test.each(SPELLINGS)('a value that is given back keeps its text: %s', (_, field, text) => {
  const data = { one: text, all: [text] };
  const box = a.model({ one: field(), all: a.list(field()) }).parse(data);
  a.assign(box, { one: box.one, all: [...box.all] });
  expect(box.toJSON()).toEqual(data);
  a.assign(box, a.snapshot(box));
  expect(box.toJSON()).toEqual(data);
});

test.each(SPELLINGS)('unique and once go by meaning at any depth: %s', (_, field, text, same) => {
  const Box = a.model({
    all: a.list(field(), { unique: true }),
    inner: a.list(a.model({ value: field() }), { unique: true }),
    fixed: a.list(field(), { once: true }),
  });
  const data = { all: [text], inner: [{ value: text }], fixed: [text] };
  const box = Box.parse(data);
  expect(issuesOf(() => box.all.push(same))).toEqual(['all.1 unique']);
  expect(issuesOf(() => box.inner.push({ value: same }))).toEqual(['inner.1 unique']);
  box.fixed = [same];
  expect(box.toJSON()).toEqual(data);
});

test('a time without a zone gets one in a field that demands it', () => {
  const Pair = a.model({ lax: instant({ assumeUtc: true }), strict: instant({ optional: true }) });
  const pair = Pair.parse({ lax: '2024-05-17T22:00:00' });
  pair.strict = pair.lax;
  expect(pair.toJSON().strict).toBe('2024-05-17T22:00:00Z');
});

test('a unit of a duration may be undefined', () => {
  const job = new (a.model({ takes: duration() }))({ takes: { hours: 1, minutes: undefined } });
  expect(job.toJSON()).toEqual({ takes: 'PT1H' });
});

test.each([instant, duration, interval, plainDate])(
  'a refused limit names one that is taken (%#)',
  (field) => {
    let message = '';
    try {
      field({ min: 'soon' });
    } catch (error) {
      ({ message } = error);
    }
    const [, example] = /option min: expected a Temporal value, or text such as (\S+)/.exec(
      message,
    );
    expect(field({ min: example }).options.min).toBe(example);
  },
);

test('a toJSON of your own plays no part in unique', () => {
  class Visit extends a.model({ at: instant() }) {
    toJSON() {
      return { day: super.toJSON().at.split('T')[0] };
    }
  }
  const Log = a.model({ visits: a.list(Visit, { unique: true }) });
  const log = new Log({ visits: [{ at: '2024-05-17T08:00:00Z' }, { at: '2024-05-17T09:00:00Z' }] });
  expect(log.toJSON().visits).toEqual([{ day: '2024-05-17' }, { day: '2024-05-17' }]);
  expect(issuesOf(() => log.visits.push({ at: '2024-05-17T10:00:00+01:00' }))).toEqual([
    'visits.2 unique',
  ]);
});

test('a Date from another realm is a Date', () => {
  const value = runInNewContext('new Date(0)');
  const json = (field, given) => new (holderOf(field))({ value: given }).toJSON().value;
  expect(json(plainDate(), value)).toBe('1970-01-01');
  expect(json(instant({ min: value }), value)).toBe('1970-01-01T00:00:00.000Z');
  expect(json(interval(), [value, null])).toBe('1970-01-01T00:00:00.000Z/..');
});

test.each([
  [plainDate, '17 May 2024', '2024-05-17'],
  [instant, '17 May 2024 9:05 PM +0100', '2024-05-17 21:05:00+01:00'],
  [interval, 'May 1, 2024 / 17 May 2024 9 PM UTC', '2024-05-01/2024-05-17 21:00:00Z'],
  [duration, '−90m', '-90m'],
])('text input, and only that, is read as people write it (%#)', (kind, text, json) => {
  expect([textReader(kind())(text), takes(kind())(text)]).toEqual([json, false]);
});
