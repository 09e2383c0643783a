import * as a from 'attrium';
import { duration, Temporal } from 'attrium/temporal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Task = a.model({ takes: duration() });
const fits = (options, takes) => a.model({ takes: duration(options) }).safeParse({ takes }).success;

test.each([
  ['2Y', 'P2Y'],
  ['2M', 'P2M'],
  ['2W', 'P2W'],
  ['2D', 'P2D'],
  ['2h', 'PT2H'],
  ['90m', 'PT90M'],
  ['-2s', '-PT2S'],
  ['0s', 'PT0S'],
  ['-0s', 'PT0S'],
  ['1500ms', 'PT1.5S'],
  ['2us', 'PT0.000002S'],
  ['2ns', 'PT0.000000002S'],
  ['9007199254740993ns', 'PT9007199.254740993S'],
  ['P1Y2M3DT4H5M6.000000007S', 'P1Y2M3DT4H5M6.000000007S'],
  ['PT1.5H', 'PT1H30M'],
])('reads %s as %s and writes the same text', (takes, iso) => {
  const task = Task.parse({ takes });
  expect([task.takes.toString(), task.toJSON().takes]).toEqual([iso, takes]);
});

test('takes a Temporal.Duration and an object of counts', () => {
  for (const takes of [Temporal.Duration.from('PT90M'), { minutes: 90 }]) {
    expect(new Task({ takes }).toJSON()).toEqual({ takes: 'PT90M' });
  }
});

test.each([
  ...['', '90', 'm', '1.5h', '1h30m', '2d', '2 h', 'P', 'PT', 'P1H', '99999999999Y', '5ms\n'],
  ...[90, null, {}, { hours: 1, minute: 5 }, { hours: '1' }, { hours: 1, minutes: -5 }],
])('refuses %j', (takes) => {
  expect(errorOf(() => new Task({ takes })).message).toContain('such as 90m');
});

test('limits are exact across units', () => {
  const limits = { min: '1h', max: Temporal.Duration.from({ weeks: 1 }) };
  const answers = ['60m', '3599999999999ns', '168h', 'P7DT0.000000001S'].map((takes) =>
    fits(limits, takes),
  );
  expect(answers).toEqual([true, false, true, false]);
  expect(issuesOf(() => a.model({ t: duration({ gt: '0s' }) }).parse({ t: '0D' }))).toEqual([
    't gt',
  ]);
  expect(() => duration({ min: '2h', max: '90m' })).toThrow('min 2h and max 90m leave no value');
});

test('a limit holds for months and years only if it does whatever their length', () => {
  expect(['30D', '31D', '1M'].map((max) => fits({ max }, '1M'))).toEqual([false, true, true]);
  expect(['28D', '29D'].map((min) => fits({ min }, '1M'))).toEqual([true, false]);
  expect(['365D', '366D', '12M'].map((max) => fits({ max }, '1Y'))).toEqual([false, true, true]);
  expect([fits({ max: '1D' }, '4000000000Y'), fits({ max: '1D' }, '-4000000000Y')]).toEqual([
    false,
    true,
  ]);
});

test('equality goes by length', () => {
  const same = (...texts) => a.equals(...texts.map((takes) => new Task({ takes })));
  expect([same('90m', 'PT1H30M'), same('1Y', '12M'), same('400Y', '146097D')]).toEqual([
    true,
    true,
    true,
  ]);
  expect([same('1M', '30D'), same('1M', '1m')]).toEqual([false, false]);
});

test('a count of any size that is taken is exact', () => {
  const units = { s: 10n ** 9n, ms: 10n ** 6n, us: 1000n, ns: 1n };
  const counts = fc.bigInt(-(10n ** 24n), 10n ** 24n);
  fc.assert(
    fc.property(counts, fc.constantFrom(...Object.entries(units)), (total, [symbol, length]) => {
      const count = total / length;
      const { takes } = Task.parseText({ takes: ` ${count}${symbol} ` });
      const parts = [takes.seconds, takes.milliseconds, takes.microseconds, takes.nanoseconds];
      const sum = Object.values(units).reduce((all, one, at) => all + one * BigInt(parts[at]), 0n);
      expect(sum).toBe(count * length);
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('any text is either refused or readable and kept', () => {
  const unit = fc.constantFrom(...'PT019.,-YMWDHShmsun ');
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 6 }),
      fc.constantFrom('', 'P', 'PT1', '1'),
      (rest, start) => {
        const takes = start + rest;
        const { data, error } = Task.safeParse({ takes });
        if (error) expect(error.issues[0].code).toBe('format');
        else expect([data.takes.sign ** 2 <= 1, data.toJSON().takes]).toEqual([true, takes]);
      },
    ),
    { seed: 5, numRuns: 1000 },
  );
});

test('a million digits are refused', () => {
  expect(issuesOf(() => Task.parse({ takes: `P${'1'.repeat(1e6)}` }))).toEqual(['takes format']);
});
