import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

test('bigint takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(a.bigint({ min: 1n, multipleOf: 2n }), [2n, '4'], [0n, '3', 2, '', '0x2', ' 2']);
});

test('a bigint is a string in JSON, and only there', () => {
  const Big = holderOf(a.bigint());
  const big = Big.parse({ value: '9007199254740993' });
  expect([big.value, big.toJSON().value]).toEqual([9007199254740993n, '9007199254740993']);
  expect(issuesOf(() => new Big({ value: '1' }))).toEqual(['value type']);
});
