import * as a from 'attrium';
import { interval, Temporal } from 'attrium/temporal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Survey = a.model({ span: interval() });
const EARLY = '2020-01-01T00:00:00Z';
const LATE = '2021-01-01T00:00:00.000000001Z';
const endsOf = ({ span }) => [
  span.start?.toString() ?? span.start,
  span.end?.toString() ?? span.end,
];

test.each([
  [`${EARLY}/${LATE}`, [EARLY, LATE]],
  [`${EARLY}/..`, [EARLY, null]],
  [`../${LATE}`, [null, LATE]],
  [`/${LATE}`, [null, LATE]],
  ['../..', [null, null]],
  [`2020-01-01T01:00:00+01:00/${EARLY}`, [EARLY, EARLY]],
  ['2020-01-01/2020-02-01', [EARLY, '2020-02-01T00:00:00Z']],
])('reads %s and writes the same text', (span, ends) => {
  const survey = Survey.parse({ span });
  expect([endsOf(survey), survey.toJSON().span]).toEqual([ends, span]);
});

test('takes what it reads as, which is frozen', () => {
  const survey = new Survey({ span: { start: new Date(EARLY), end: null } });
  expect(() => (survey.span.end = survey.span.start)).toThrow(TypeError);
  survey.span = { ...survey.span, end: Temporal.Instant.from(LATE) };
  expect(survey.toJSON().span).toBe(`${EARLY}/${LATE}`);
});

test('one that ends before it starts is refused, by a nanosecond too', () => {
  for (const span of [`${LATE}/2021-01-01T00:00:00Z`, { start: LATE, end: EARLY }]) {
    expect(errorOf(() => new Survey({ span })).message).toContain('does not end before it starts');
  }
});

test.each([
  [EARLY, 'format'],
  [`${EARLY}/${LATE}/..`, 'format'],
  [`${EARLY}/P1D`, 'format'],
  ['2020-02-30/..', 'format'],
  [{ start: EARLY }, 'type'],
  [{ start: EARLY, end: null, step: 1 }, 'type'],
  [5, 'type'],
])('refuses %j', (span, code) => {
  expect(issuesOf(() => new Survey({ span }))).toEqual([`span ${code}`]);
});

test('a time without a zone needs assumeUtc', () => {
  const span = '2020-01-01T00:00:00/..';
  expect(() => new Survey({ span })).toThrow(/assumeUtc/);
  expect(endsOf(a.model({ span: interval({ assumeUtc: true }) }).parse({ span }))).toEqual([
    EARLY,
    null,
  ]);
});

test('limits hold for both ends, and an open end breaks one', () => {
  const Bounded = a.model({ span: interval({ min: '2020-01-01', max: new Date('2022-01-01') }) });
  const survey = new Bounded({ span: `${EARLY}/${LATE}` });
  expect(issuesOf(() => (survey.span = `2019-12-31/${LATE}`))).toEqual(['span min']);
  expect(issuesOf(() => (survey.span = `${EARLY}/..`))).toEqual(['span max']);
});

test('equality goes by the ends', () => {
  const same = (...texts) => a.equals(...texts.map((span) => new Survey({ span })));
  expect([same('2020-01-01/', `${EARLY}/..`), same(`../${EARLY}`, `${EARLY}/..`)]).toEqual([
    true,
    false,
  ]);
});

test('text follows dateOrder', () => {
  const survey = Survey.parseText({ span: '1.2.2020 / 3.4.2020' }, { dateOrder: 'dmy' });
  expect(survey.toJSON().span).toBe('2020-02-01/2020-04-03');
  expect(Survey.parseText({ span: '2020-01-01 / ..' }).span.end).toBe(null);
});

test('any two instants make an interval in one order only', () => {
  const end = fc.bigInt(0n, 10n ** 19n).map((time) => Temporal.Instant.fromEpochNanoseconds(time));
  fc.assert(
    fc.property(end, end, (from, to) => {
      const { data } = Survey.safeParse({ span: `${from.toString({ timeZone: '+03:00' })}/${to}` });
      const ordered = Temporal.Instant.compare(from, to) <= 0;
      expect(data && endsOf(data)).toEqual(ordered ? [`${from}`, `${to}`] : undefined);
    }),
    { seed: 5, numRuns: 200 },
  );
});

test('any text is either refused or readable and kept', () => {
  const unit = fc.constantFrom('/', '..', '.', ':', ' ', 'Z', '2020-01-01', 'T10:00:00', EARLY);
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 5 }), (span) => {
      const { data, error } = Survey.safeParse({ span });
      if (error) expect(error.issues[0].code).toBe('format');
      else expect([endsOf(data).length, data.toJSON().span]).toEqual([2, span]);
    }),
    { seed: 5, numRuns: 1000, examples: [['/'.repeat(1e6)], [`${':'.repeat(1e6)}/`]] },
  );
});

test('takes a pair, with null for an open end', () => {
  expect(new Survey({ span: [new Date(EARLY), null] }).span.start.toString()).toBe(EARLY);
  expect(Survey.parse({ span: [EARLY, LATE] }).toJSON().span).toBe(`${EARLY}/${LATE}`);
  for (const span of [[], [EARLY], [EARLY, undefined], [EARLY, LATE, LATE], [1, 2]]) {
    expect(issuesOf(() => new Survey({ span }))).toEqual(['span type']);
  }
});
