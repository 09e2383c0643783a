import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takes } from '../../test/support/holder.js';
import { disagreements, nearMisses } from '../../test/support/near-misses.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

test('it agrees with the plain definition', () => {
  const isUuid = (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
  const texts = nearMisses(fc.uuid(), '09afAFgGx-/:@`\n');
  expect(disagreements(texts, takes(a.uuid()), isUuid)).toEqual([]);
});

const UUID = '123e4567-e89b-12d3-a456-426614174000';

test('uuid takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(a.uuid(), [UUID, UUID.toUpperCase()], [`${UUID}\n`, UUID.slice(1)]);
});
