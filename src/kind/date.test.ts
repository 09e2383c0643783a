import * as a from 'attrium';
import { expect, test } from 'vitest';
import { hasData } from '../../test/support/data.js';
import { issuesOf } from '../../test/support/refusal.js';
import { expectSuiteAgrees, expectVerdicts } from '../../test/support/verdicts.js';

test('date takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(a.date({ min: '2000-01-01' }), ['2000-02-29'], ['1999-12-31', new Date()]);
});

test.skipIf(!hasData)('the JSON Schema Test Suite agrees on every string of date', () => {
  expectSuiteAgrees('date', a.date());
});

test('a day that never was, null as a datetime and NaN are refused', () => {
  const Odd = a.model({ day: a.date(), at: a.datetime(), n: a.number() });
  expect(issuesOf(() => Odd.parse({ day: '2015-02-29', at: null, n: Number.NaN }))).toEqual([
    'day format',
    'at format',
    'n type',
  ]);
});
