import * as a from 'attrium';
import { plainDate, Temporal } from 'attrium/temporal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Day = a.model({ day: plainDate() });

test.each([
  '2024-02-29',
  Temporal.PlainDate.from('2024-02-29'),
  Temporal.PlainDate.from('2024-02-29[u-ca=gregory]'),
  new Date('2024-02-29'),
])('takes %s', (day) => {
  const held = new Day({ day });
  expect(held.day).toBeInstanceOf(Temporal.PlainDate);
  expect([held.day.dayOfWeek, held.toJSON().day]).toEqual([4, '2024-02-29']);
});

test.each([
  '2023-02-29',
  '2024-02-29T10:00:00Z',
  '20240229',
  20240229,
  null,
  new Date('2024-02-29T10:00:00Z'),
  new Date(Number.NaN),
  Temporal.PlainDateTime.from('2024-02-29T10:00'),
  Temporal.PlainDate.from('+012024-01-01'),
])('refuses %s', (day) => {
  expect(errorOf(() => new Day({ day })).message).toMatch(/^Model.day: expected a calendar day/);
});

test('limits may be text, Temporal values or Dates', () => {
  const Bounded = a.model({
    day: plainDate({ min: new Date('2020-01-01'), lt: Temporal.PlainDate.from('2021-01-01') }),
  });
  const held = new Bounded({ day: '2020-01-01' });
  expect(errorOf(() => (held.day = '2019-12-31')).issues).toMatchObject([
    { code: 'min', limit: '2020-01-01', message: 'expected at least 2020-01-01, got "2019-12-31"' },
  ]);
  expect(issuesOf(() => (held.day = '2021-01-01'))).toEqual(['day lt']);
  expect(a.help(Bounded)).toContain('plainDate, min "2020-01-01", lt "2021-01-01"');
});

test('a bad declaration is refused', () => {
  expect(() => plainDate({ min: '2021-01-01', max: '2020-01-01' })).toThrow(/leave no value/);
  expect(() => plainDate({ min: 'soon' })).toThrow(/^plainDate: option min/);
  expect(() => plainDate({ max: 5 })).toThrow(/^plainDate: option max/);
  expect(() => plainDate({ assumeUtc: true })).toThrow(/unknown option/);
});

test('a default may be a Temporal value', () => {
  const Start = a.model({ day: plainDate({ default: Temporal.PlainDate.from('2020-01-01') }) });
  expect(new Start().toJSON()).toEqual({ day: '2020-01-01' });
});

test('text needs dateOrder unless the year comes first', () => {
  const read = (day, options) => Day.parseText({ day }, options).toJSON().day;
  expect(read(' 2020/4/3 ')).toBe('2020-04-03');
  expect(read('03/04/2020', { dateOrder: 'dmy' })).toBe('2020-04-03');
  expect(issuesOf(() => read('03/04/2020'))).toEqual(['day dateOrder']);
  expect(issuesOf(() => read(' '))).toEqual(['day required']);
});

test('agrees with Temporal on which days exist', () => {
  const part = (max, width) => fc.nat(max).map((n) => `${n}`.padStart(width, '0'));
  fc.assert(
    fc.property(part(9999, 4), part(13, 2), part(32, 2), (...parts) => {
      const day = parts.join('-');
      const { data } = Day.safeParse({ day });
      if (data) expect(data.day.toString()).toBe(day);
      else expect(() => Temporal.PlainDate.from(day)).toThrow(RangeError);
    }),
    { seed: 5, numRuns: 500 },
  );
});
