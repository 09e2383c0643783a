import { useInsertionEffect } from 'react';
import { type AnyModel, type History, type HistoryOptions, history } from '../index.js';
import { useMadeFor, useView, viewsOf } from './view.js';

/** A history as one component sees it. It is another object whenever `canUndo` or `canRedo` was read and has changed. */
export type HistoryView = Omit<History, 'stop' | 'subscribe'>;

/** Holds a history from when its component is on the page. Before that, as on a server, there are no steps. */
interface Slot {
  steps: History | undefined;
}

function viewsOfSlot(slot: Slot): ReturnType<typeof viewsOf<HistoryView>> {
  const methods: Omit<HistoryView, 'canUndo' | 'canRedo'> = {
    undo: () => !!slot.steps?.undo(),
    redo: () => !!slot.steps?.redo(),
    ignore: (change) => (slot.steps ? slot.steps.ignore(change) : change()),
    clear: () => slot.steps?.clear(),
  };
  return viewsOf(
    (listener) => (slot.steps as History).subscribe(listener),
    (track) => ({
      ...methods,
      get canUndo() {
        return track('canUndo', () => !!slot.steps?.canUndo);
      },
      get canRedo() {
        return track('canRedo', () => !!slot.steps?.canRedo);
      },
    }),
  );
}

/**
 * Records the steps of an instance for as long as the component is mounted, and renders it again when
 * `canUndo` or `canRedo` changes. Given a `history` that was made elsewhere, it follows that, and never stops it.
 *
 * @example
 * const { canUndo, undo } = useHistory(book);
 * const button = <button disabled={!canUndo} onClick={undo}>Undo</button>;
 */
export function useHistory(subject: AnyModel | History, options?: HistoryOptions): HistoryView {
  const given = subject?.constructor === Object && 'canUndo' in subject ? subject : undefined;
  const made = useMadeFor(subject, () => {
    const slot: Slot = { steps: given };
    const start = (): History => history(subject as AnyModel, options);
    // A wrong argument throws here, where React names the component.
    if (!given) start().stop();
    return { slot, start: given ? undefined : start, views: viewsOfSlot(slot) };
  });
  // This kind of effect runs before any other, which may write. StrictMode and a hidden Activity leave it alone.
  useInsertionEffect(() => {
    if (!made.start) return;
    made.slot.steps = made.start();
    return made.slot.steps.stop;
  }, [made]);
  return useView(made.views);
}
