import * as a from 'attrium';
import { instant, Temporal } from 'attrium/temporal';
import fc from 'fast-check';
import { Temporal as Other } from 'temporal-polyfill/full/implementation';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Event = a.model({ at: instant() });

test.each([
  ['1970-01-01T00:00:01.123456789Z', 1_123_456_789n],
  ['1970-01-01 01:00:01.1000000+01:00', 1_100_000_000n],
  ['1970-01-01t00:00:01z', 1_000_000_000n],
  ['1970-01-01T00:00:01.1234567899Z', 1_123_456_789n],
  ['1970-01-01T23:59:60Z', 86_399_000_000_000n],
])('reads %s and writes the same text', (at, nanoseconds) => {
  const event = Event.parse({ at });
  expect([event.at.epochNanoseconds, event.toJSON().at]).toEqual([nanoseconds, at]);
});

test.each([
  [Temporal.Instant.fromEpochNanoseconds(1n), '1970-01-01T00:00:00.000000001Z'],
  [Other.Instant.fromEpochNanoseconds(1n), '1970-01-01T00:00:00.000000001Z'],
  [Temporal.ZonedDateTime.from('2020-06-01T12:00[Europe/Paris]'), '2020-06-01T10:00:00Z'],
  [new Date(5), '1970-01-01T00:00:00.005Z'],
])('takes %s', (at, text) => {
  const event = new Event({ at });
  expect(event.at).toBeInstanceOf(Temporal.Instant);
  expect(event.toJSON().at).toBe(text);
});

test.each(['2020-01-01', '2020-02-30T00:00:00Z', 0, null, new Date(Number.NaN)])(
  'refuses %s',
  (at) => expect(issuesOf(() => new Event({ at }))).toEqual(['at format']),
);

test('text without a zone needs assumeUtc, and stays as it is', () => {
  const at = '2020-01-01T10:00:00.5';
  expect(errorOf(() => new Event({ at })).message).toContain('assumeUtc');
  const event = a.model({ at: instant({ assumeUtc: true }) }).parse({ at });
  expect([event.at.toString(), event.toJSON().at]).toEqual([`${at}Z`, at]);
  expect(() => instant({ assumeUtc: 'no' })).toThrow(/^instant: option assumeUtc/);
});

test('limits count nanoseconds, in any zone', () => {
  const Bounded = a.model({ at: instant({ min: new Date(0), max: '1970-01-01T01:00:01+01:00' }) });
  const event = new Bounded({ at: '1970-01-01T00:00:01Z' });
  expect(issuesOf(() => (event.at = event.at.add({ nanoseconds: 1 })))).toEqual(['at max']);
  expect(issuesOf(() => (event.at = '1969-12-31T23:59:59.999999999Z'))).toEqual(['at min']);
});

test('two spellings of one instant are equal, and a nanosecond apart is not', () => {
  const same = (...texts) => a.equals(...texts.map((at) => new Event({ at })));
  expect(same('2020-01-01T01:00:00+01:00', '2020-01-01T00:00:00.000Z')).toBe(true);
  expect(same('2020-01-01T00:00:00Z', '2020-01-01T00:00:00.000000001Z')).toBe(false);
});

test('text is read as by datetime', () => {
  const event = Event.parseText({ at: ' 03.04.2020 10:30Z ' }, { dateOrder: 'dmy' });
  expect(event.at.toString()).toBe('2020-04-03T10:30:00Z');
});

test('any instant comes back from its text in any offset', () => {
  const nanoseconds = fc.bigInt(-62_000_000_000n * 10n ** 9n, 253_000_000_000n * 10n ** 9n);
  fc.assert(
    fc.property(nanoseconds, fc.constantFrom('UTC', '+05:45', '-23:59'), (time, timeZone) => {
      const at = Temporal.Instant.fromEpochNanoseconds(time).toString({ timeZone });
      expect(Event.parse({ at }).at.epochNanoseconds).toBe(time);
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('a fraction of a million digits is read', () => {
  const at = `1970-01-01T00:00:00.${'1'.repeat(1e6)}Z`;
  expect(Event.parse({ at }).at.epochNanoseconds).toBe(111_111_111n);
});
