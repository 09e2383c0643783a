import * as a from 'attrium';
import { expect, test } from 'vitest';
import { takes, textReader } from '../../test/support/holder.js';

test.each([
  '17 May 2024',
  '17. may 2024',
  '17th May, 2024',
  '17-MAY-2024',
  '17MAY2024',
  'May 17, 2024',
  'Friday, May 17th 2024',
  'Fri 2024-05-17',
  '2024-May-17',
  '2024/5/17',
])('%s is a day as text, and only as text', (text) => {
  expect(textReader(a.date())(text)).toBe('2024-05-17');
  expect(takes(a.date())(text)).toBe(false);
});

test('every month is read by its name, long or short', () => {
  for (let month = 0; month < 12; month++) {
    const date = new Date(Date.UTC(2024, month, 3));
    for (const locale of ['en-US', 'en-GB']) {
      for (const dateStyle of ['medium', 'long', 'full']) {
        const text = date.toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' });
        expect(textReader(a.date())(text), text).toBe(date.toJSON().slice(0, 10));
      }
    }
  }
});

test.each([
  '17 May 24',
  '17 Ma 2024',
  '17 Mai 2024',
  '31 Jun 2024',
  'May 2024',
  'Mon, 17 May 2024',
  '17 May 2024 9:05',
  '17 May 20245',
])('%s is no day', (text) => {
  expect(textReader(a.date())(text)).toEqual({ refused: 'format' });
});

const readTime = textReader(a.datetime({ assumeUtc: true }), { dateOrder: 'mdy' });

test.each([
  ['5/17/2024 9:05', '2024-05-17 09:05:00'],
  ['2024-05-17T22:31', '2024-05-17T22:31:00'],
  ['5/17/2024 9:05 PM', '2024-05-17 21:05:00'],
  ['5/17/2024, 12:05:07\u202fAM', '2024-05-17T00:05:07'],
  ['May 17, 2024 at 12 p.m.', '2024-05-17T12:00:00'],
  ['2024-05-17 09:05:07.123456+00', '2024-05-17 09:05:07.123456+00:00'],
  ['2024-05-17T09:05:07,5+0100', '2024-05-17T09:05:07.5+01:00'],
  ['2024-05-17 09:05 −0530', '2024-05-17 09:05:00-05:30'],
  ['2024-05-17 9:05pm UTC+2', '2024-05-17 21:05:00+02:00'],
  ['Fri, 17 May 2024 09:05:07 GMT', '2024-05-17 09:05:07Z'],
  ['Fri May 17 2024 09:05:07 GMT+0200 (Central European Summer Time)', '2024-05-17 09:05:07+02:00'],
])('%s is %s as text, and only as text', (text, timestamp) => {
  expect(readTime(text)).toBe(timestamp);
  expect(takes(a.datetime({ assumeUtc: true }))(text)).toBe(false);
});

test.each([
  '',
  ' 9',
  ' 9:5',
  ' 24:00',
  ' 13:05 PM',
  ' 0:05 AM',
  ' 9:05 EST',
  ' 9:05 AMT',
  ' 9:05+100',
  ' 9:05+2400',
  ' 9:05.5',
  ' 9:05 01:00',
])('a day and %j are no timestamp', (time) => {
  expect(readTime(`5/17/2024${time}`)).toEqual({ refused: 'format' });
});

test('text still needs its zone and its order of day and month', () => {
  expect(textReader(a.datetime())('17 May 2024 9:05 PM')).toEqual({ refused: 'format' });
  expect(textReader(a.datetime())('5/17/2024 9:05 UTC')).toEqual({ refused: 'dateOrder' });
});
