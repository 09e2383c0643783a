import type { NoCall } from './hints.js';

/**
 * Users of other libraries write `a.object`. It is here only so that the error names the cure.
 * @deprecated Write `model({ … })`.
 * @group Supporting types
 */
export const object: NoCall<'write model({…})'> = () => {
  throw new TypeError('object: write model({ … }), which gives a class');
};
