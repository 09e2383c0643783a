import { runInNewContext } from 'node:vm';
import * as a from 'attrium';
import { instant } from 'attrium/temporal';
import { expect, test } from 'vitest';
import { Novel } from '../../test/fixtures/novel.js';
import { hasData } from '../../test/support/data.js';
import { holderOf, takes } from '../../test/support/holder.js';
import { expectSuiteAgrees, expectVerdicts } from '../../test/support/verdicts.js';

const Event = holderOf(a.datetime());

test('a Date that was read is an ordinary one, and keeps its digits and zone until it is changed', () => {
  const value = '2024-05-17T22:31:08.1234567+02:00';
  const date = Event.parse({ value }).value;
  expect(date).toStrictEqual(new Date(value));
  expect(Reflect.ownKeys(date)).toEqual([]);
  expect(new Event({ value: date }).toJSON()).toEqual({ value });
  date.setUTCFullYear(2025);
  expect(new Event({ value: date }).toJSON()).toEqual({ value: '2025-05-17T20:31:08.123Z' });
});

test('a Date from another realm is a value and a limit', () => {
  const value = runInNewContext('new Date(1000)');
  expect(new Event({ value }).value).toEqual(new Date(1000));
  expect([new Date(999), value].map(takes(a.datetime({ min: value })))).toEqual([false, true]);
});

test('equals and unique compare instants, to the last digit', () => {
  const at = (fraction, rest = 'T10:00:00', zone = 'Z') => `2024-05-17${rest}${fraction}${zone}`;
  const long = `.${'1'.repeat(30)}`;
  const isUnique = takes(a.list(a.datetime(), { unique: true }));
  for (const [left, right, same] of [
    [at(`${long}1`), at(`${long}2`), false],
    [at(`${long}100`), at(`${long}1`, ' 11:00:00', '+01:00'), true],
    [at(''), at('.00000'), true],
    [at('.0001'), at('.00001'), false],
  ]) {
    expect(a.equals(new Event({ value: left }), new Event({ value: right }))).toBe(same);
    expect(isUnique([left, right])).toBe(!same);
  }
});

test('datetime takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(
    a.datetime({ max: '2020-01-01T00:00:00.0001Z' }),
    ['2020-01-01 01:00:00.0001+01:00', new Date(0)],
    ['2020-01-01T00:00:00.00011Z', '2019-01-01T00:00:00', 0, new Date(Number.NaN), new Date(-1e14)],
  );
});

test.skipIf(!hasData)('the JSON Schema Test Suite agrees on every string of date-time', () => {
  expectSuiteAgrees('date-time', a.datetime());
});

test('a datetime keeps its text, and needs a zone unless told', () => {
  const value = '0099-01-01t00:00:00.1239999-02:30';
  const at = holderOf(a.datetime()).parse({ value });
  expect([at.value.toISOString(), at.toJSON().value]).toEqual(['0099-01-01T02:30:00.123Z', value]);
  const local = { value: '2020-01-01 10:00:00' };
  expect(() => holderOf(a.datetime()).parse(local)).toThrow(/assumeUtc/);
  expect(holderOf(a.datetime({ assumeUtc: true })).parse(local).value).toEqual(
    new Date('2020-01-01T10:00Z'),
  );
});

test('changing a Date that went in or came out leaves the model as it was', () => {
  const added = new Date(0);
  const book = new Novel({ title: 'Dune', price: 1, added });
  added.setFullYear(1);
  book.added.setFullYear(1);
  expect(book.added).toEqual(new Date(0));
});

test.each([a.datetime, instant])('seven fractional digits survive a round trip (%#)', (field) => {
  const data = { at: '2021-04-22T08:15:30.1234560Z' };
  const event = a.model({ at: field() }).parse(data);
  expect(event.at).toBeDefined();
  expect(a.copy(event).toJSON()).toEqual(data);
});
