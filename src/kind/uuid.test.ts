import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takes } from '../../test/holder.js';
import { disagreements, nearMisses } from '../../test/near-misses.js';

test('it agrees with the plain definition', () => {
  const isUuid = (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
  const texts = nearMisses(fc.uuid(), '09afAFgGx-/:@`\n');
  expect(disagreements(texts, takes(a.uuid()), isUuid)).toEqual([]);
});
