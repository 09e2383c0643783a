import { useCallback, useSyncExternalStore } from 'react';
import { type AnyModel, type Snapshot, snapshot, watch } from '../index.js';

/**
 * The snapshot of an instance. The component renders again after each commit to it or to anything
 * inside it. The parts that did not change stay the same objects, which is what `memo` compares.
 *
 * @example
 * const { title, price } = useSnapshot(book);
 */
export function useSnapshot<Target extends AnyModel>(instance: Target): Snapshot<Target> {
  const subscribe = useCallback((notify: () => void) => watch(instance, notify), [instance]);
  const read = (): Snapshot<Target> => snapshot(instance);
  return useSyncExternalStore(subscribe, read, read);
}
