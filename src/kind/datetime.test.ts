import { runInNewContext } from 'node:vm';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf, takes } from '../../test/holder.js';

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
