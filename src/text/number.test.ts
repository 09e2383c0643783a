import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takes, textReader } from '../../test/support/holder.js';

test('plain digits give exactly what Number gives, with either decimal mark', () => {
  const point = textReader(a.number());
  const comma = textReader(a.number(), { decimal: ',' });
  const whole = textReader(a.integer(), { decimal: '.' });
  const texts = fc.stringMatching(/^-?[0-9]{1,10}(\.([0-9]{0,9}|0{1,9}))?$/);
  for (const text of fc.sample(texts, { seed: 9, numRuns: 5000 })) {
    expect(point(text), text).toBe(Number(text));
    expect(comma(text.replace('.', ',')), text).toBe(Number(text));
    expect(whole(text), text).toEqual(/\.0*[1-9]/.test(text) ? { refused: 'type' } : Number(text));
  }
});

test.each(['-', '.', '-.', '--1', '1-', '1.2.3', '0x10', '1_000', 'Infinity', '1 234', "12'34"])(
  '%j is no number',
  (text) => expect(textReader(a.number())(text)).toEqual({ refused: 'type' }),
);

test.each([
  ['−5', {}, -5],
  ['1e−2', {}, 0.01],
  ['1’234.5', {}, 1234.5],
  ["−1'234'567", {}, -1_234_567],
  ['1’234.5', { decimal: '.' }, 1234.5],
  ['1’234,5', { decimal: ',' }, 1234.5],
  ['1’234,5', {}, { refused: 'decimal' }],
])('%s with %j gives %j as text, and only as text', (text, options, result) => {
  expect(textReader(a.number(), options)(text)).toEqual(result);
  expect(takes(a.number())(text)).toBe(false);
});

test.each([
  ['integer', a.integer(), Number],
  ['bigint', a.bigint(), String],
  ['oneOf', a.oneOf([2, 2000, 2008]), Number],
])('for %s, a point that may group thousands asks for the option decimal', (_, field, form) => {
  for (const text of ['2.000', '1.500', '−20.000', '2.000.000']) {
    expect(textReader(field)(text), text).toEqual({ refused: 'decimal' });
  }
  expect(textReader(field, { decimal: '.' })('2.000')).toBe(form(2));
  expect(textReader(field, { decimal: ',' })('2.000')).toBe(form(2000));
  expect(['2008.0', '2008.000'].map(textReader(field))).toEqual([form(2008), form(2008)]);
});
