import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

test('takes may include the values of the field itself, so that they pass again', () => {
  const Box = holderOf(a.integer({ takes: a.union([a.boolean(), a.integer()]), convert: Number }));
  const box = Box.parse({ value: true });
  box.value = 0;
  expect(Box.parse(box.toJSON()).value).toBe(0);
  expect(issuesOf(() => Box.parse({ value: '1' }))).toEqual(['value union']);
});
