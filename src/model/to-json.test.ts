import * as a from 'attrium';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

test('a link back through instanceOf overflows no stack', () => {
  const Part = a.model({ whole: a.instanceOf(Object, { optional: true }) });
  const whole = a.model({ part: Part }).parse({ part: {} });
  whole.part.whole = whole;
  expect(issuesOf(() => JSON.stringify(whole))).toEqual(['depth']);
});
