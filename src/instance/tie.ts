// The cheapest way from a child back to the holder with rules that it was made in. A tie takes the
// place of the links of nodes until the first write, and stands in a key that every instance has.
import { sharedState } from '../base/state.js';

/** Its state is private, so that all ties are equal under the deep equality of test runners. */
class PrivateTie {
  #holder: object | undefined;

  constructor(holder?: object) {
    this.#holder = holder;
  }

  /** A copy that lodash has made of a tie leads nowhere. */
  get holder(): object | undefined {
    return #holder in this ? this.#holder : undefined;
  }

  /** Gives the holder, and lets go of it for all the children that share the tie. */
  release(): object | undefined {
    const { holder } = this;
    if (holder) this.#holder = undefined;
    return holder;
  }
}

const ties = /* @__PURE__ */ (() => {
  // Vue wraps nothing that has a tag, and lodash compares by keys only if it can overwrite the tag.
  Object.defineProperty(PrivateTie.prototype, Symbol.toStringTag, { value: 'Tie', writable: true });
  return sharedState('ties', { Tie: PrivateTie, none: new PrivateTie(), spent: new PrivateTie() });
})();

/** Leads to the holder with rules that an instance or container was made in. */
export type Tie = PrivateTie;

/** A new tie to a holder. */
export function tieTo(holder: object): Tie {
  return new ties.Tie(holder);
}

/** The tie of an instance that no rule and no watcher depends on. */
export const NO_TIE: Tie = /* @__PURE__ */ (() => ties.none)();

/**
 * The tie of an instance that is tied to no holder, but has rules of its own or a node. Unlike
 * `NO_TIE`, it keeps setters from storing directly.
 */
export const SPENT_TIE: Tie = /* @__PURE__ */ (() => ties.spent)();
