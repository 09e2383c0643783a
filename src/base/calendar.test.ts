import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holderOf, takes } from '../../test/support/holder.js';
import { disagreements, nearMisses } from '../../test/support/near-misses.js';

const isDay = (text) =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(`${text}T00:00Z`).toJSON()?.slice(0, 10) === text;

/** The milliseconds of RFC 3339 text, by `Date`; `NaN` for any other text. */
function timeOf(text) {
  const [, day, clock, second, fraction = '', zone = 'Z'] =
    /^(.{10})[T ]((?:[01]\d|2[0-3]):[0-5]\d):([0-5]\d|60)(?:\.(\d+))?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/i.exec(
      text,
    ) ?? [];
  if (!isDay(day)) return Number.NaN;
  const seconds = `${second.replace('60', '59')}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const date = new Date(`${day}T${clock}:${seconds}${zone.toUpperCase()}`);
  return second === '60' && !date.toJSON().includes('T23:59') ? Number.NaN : date.getTime();
}

const days = fc
  .date({
    min: new Date('0000-01-01T00:00Z'),
    max: new Date('9999-12-31T00:00Z'),
    noInvalidDate: true,
  })
  .map((date) => date.toJSON().slice(0, 10));

test('date agrees with Date, on the leap day of every year too', () => {
  const fits = takes(a.date());
  expect(disagreements(nearMisses(days, '01239-/:\n'), fits, isDay)).toEqual([]);
  const leapDays = Array.from({ length: 10_000 }, (_, year) => `${year}-02-29`.padStart(10, '0'));
  expect(leapDays.filter(fits)).toEqual(leapDays.filter(isDay));
});

test('datetime agrees with Date on what it takes and on the instant', () => {
  const times = fc.constantFrom(
    'T23:59:60Z',
    't00:59:60.5+01:00',
    ' 09:05:07',
    'T19:30:59.1234567-11:30',
    'T00:00:00.05z',
  );
  const whole = fc.tuple(days, times).map((parts) => parts.join(''));
  const texts = nearMisses(whole, '012569-+:.Z ');
  const field = a.datetime({ assumeUtc: true });
  expect(disagreements(texts, takes(field), (text) => !Number.isNaN(timeOf(text)))).toEqual([]);
  const hasZone = (text) => !Number.isNaN(timeOf(text)) && /(z|[+-]\d\d:\d\d)$/i.test(text);
  expect(disagreements(texts, takes(a.datetime()), hasZone)).toEqual([]);
  const Holder = holderOf(field);
  const good = fc.sample(texts, { seed: 1, numRuns: 5000 }).filter(takes(field));
  expect(good.map((value) => +Holder.parse({ value }).value)).toEqual(good.map(timeOf));
});
