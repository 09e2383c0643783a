import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takes } from '../../test/support/holder.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

test.each([
  ['number', a.number({ min: 0, lt: 1 }), [0, 0.5], [1, -0.1, '0', Number.NaN, 0n]],
  ['any number', a.number(), [-1e308], [Infinity, -Infinity]],
  ['integer', a.integer({ gt: 0, multipleOf: 5 }), [5, 1e15], [0, 6, 5.5, 1e16]],
  ['tiny steps', a.number({ multipleOf: 1e-30 }), [3e-30, 1], [1.5e-30]],
  ['odd limits', a.number({ gt: -1e21, max: -1e-7 }), [-1e20, -1e-7], [-1e21, -1e-8, -0]],
])(
  '%s takes what fits and refuses the rest, on parse and on a write',
  (_name, field, good, bad) => {
    expectVerdicts(field, good, bad);
  },
);

test('multipleOf agrees with arithmetic on whole numbers', () => {
  const property = fc.property(
    fc.integer(),
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: -25, max: 3 }),
    (count, step, power) => {
      const fits = takes(a.number({ multipleOf: Number(`${step}e${power}`) }));
      expect(fits(Number(`${count}e${power}`))).toBe(count % step === 0);
      expect(fits(Number(`${count * step}e${power}`))).toBe(true);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});
