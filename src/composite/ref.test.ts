import * as a from 'attrium';
import { expect, test } from 'vitest';

const holderOf = (field) => a.model({ value: field });

test('a ref refuses a target whose options it would ignore', () => {
  const Holder = holderOf(a.ref(() => a.string({ path: 'other' })));
  expect(() => Holder.parse({ other: 'x' })).toThrow(/give path and once to the ref/);
});
