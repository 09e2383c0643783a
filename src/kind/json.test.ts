import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

test('json takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(
    a.json(),
    [null, { a: [1, 'b'] }],
    [undefined, { a: new Date() }, [undefined], Number.NaN, 1n, () => 1],
  );
});

test('json is a frozen copy, and its JSON form a free one', () => {
  const value = { list: [1] };
  const holder = holderOf(a.json()).parse({ value });
  value.list.push(2);
  holder.toJSON().value.list.push(3);
  expect(() => holder.value.list.push(4)).toThrow(TypeError);
  expect(holder.value).toEqual({ list: [1] });
});
