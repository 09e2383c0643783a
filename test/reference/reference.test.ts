// Random models and random steps, done to real instances and to a naive reference alike.
// `npm run test:long` does many more, from a new seed.
import { expect, test } from 'vitest';
import { compareWithReference } from './run.js';

test('instances follow the reference through any steps', async () => {
  const { worlds, endedEarly, ...counts } = await compareWithReference(2026, 60_000);
  // The steps must reach both verdicts and each sort of case, or they prove nothing.
  for (const [name, count] of Object.entries(counts)) expect(count, name).toBeGreaterThan(200);
  expect(counts.refused).toBeLessThan(counts.operations / 2);
  expect(endedEarly).toBeLessThan(worlds / 7);
});
