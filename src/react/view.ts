// A view is what a component sees of a draft or a history. It notes what is read through it, and
// stays the same object until one of those reads would give something else. So React renders only
// the components that show a change, and `memo` and the React Compiler can go by the view's identity.

import { useState, useSyncExternalStore } from 'react';

/** Gives what `read` gives, and notes it under a name. */
export type Track = <Value>(name: string, read: () => Value) => Value;

/** What `useSyncExternalStore` needs. */
interface Views<View> {
  subscribe(listener: () => void): () => void;
  current(): View;
}

/** Whether two reads gave the same: simple values, or arrays of them. */
function isSame(left: unknown, right: unknown): boolean {
  if (left === right || !Array.isArray(left) || !Array.isArray(right)) return left === right;
  return left.length === right.length && left.every((item, index) => item === right[index]);
}

/** A view, and the function that tells whether all that was read through it still holds. */
function open<View>(makeView: (track: Track) => View): { view: View; holds(): boolean } {
  const reads = new Map<string, { read: () => unknown; value: unknown }>();
  const view = makeView((name, read) => {
    const value = read();
    if (!reads.has(name)) reads.set(name, { read, value });
    return value;
  });
  function holds(): boolean {
    try {
      for (const { read, value } of reads.values()) if (!isSame(value, read())) return false;
      return true;
    } catch {
      // A row is gone. Its parent is about to drop the component; if not, rendering it throws.
      return false;
    }
  }
  return { view, holds };
}

/** The views that `makeView` gives of something that tells `subscribe` of its changes. */
export function viewsOf<View>(
  subscribe: Views<View>['subscribe'],
  makeView: (track: Track) => View,
): Views<View> {
  let latest = open(makeView);
  return {
    subscribe,
    current() {
      if (!latest.holds()) latest = open(makeView);
      return latest.view;
    },
  };
}

/** The current view. */
export function useView<View>({ subscribe, current }: Views<View>): View {
  return useSyncExternalStore(subscribe, current, current);
}

/** What `make` gives, once for each subject. It is state, since React may drop what `useMemo` holds. */
export function useMadeFor<Made>(subject: unknown, make: () => Made): Made {
  const [kept, keep] = useState(() => ({ subject, made: make() }));
  if (kept.subject === subject) return kept.made;
  const made = make();
  keep({ subject, made });
  return made;
}
