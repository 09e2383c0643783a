import { share } from './share.js';

/** The name of the invariant that is running. It may not write, and no hook alters what it reads. */
export const checking = /* @__PURE__ */ share('checking', {
  invariant: undefined as string | undefined,
});
