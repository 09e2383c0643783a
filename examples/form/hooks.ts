import * as a from 'attrium';
import { useCallback, useEffect, useState, useSyncExternalStore } from 'react';

/** The values of an instance. The component renders again after each change, at any depth. */
export function useSnapshot<Model extends a.AnyModel>(model: Model): a.Snapshot<Model> {
  const subscribe = useCallback((notify: () => void) => a.watch(model, notify), [model]);
  return useSyncExternalStore(subscribe, () => a.snapshot(model));
}

/** The latest changes to an instance, newest first, each with its number. */
export function useChanges(model: a.AnyModel, count: number) {
  const [log, setLog] = useState<(a.Change & { number: number })[]>([]);
  useEffect(() => {
    let number = 0;
    return a.watch(model, (changes) => {
      const news = changes.map((change) => ({ ...change, number: ++number })).reverse();
      setLog((older) => [...news, ...older].slice(0, count));
    });
  }, [model, count]);
  return log;
}

/** The issues that a write is refused for; none if it was made. */
export function attempt(write: () => unknown): readonly a.Issue[] {
  try {
    write();
    return [];
  } catch (error) {
    if (error instanceof a.ValidationError) return error.issues;
    throw error;
  }
}

/**
 * Assigns what is typed. A refused value waits and is tried again with the next edit, because a
 * rule between two fields may be mended at either of them.
 */
export function useEdits(model: a.AnyModel) {
  const [waiting, setWaiting] = useState<Record<string, unknown>>({});
  const [issues, setIssues] = useState<readonly a.Issue[]>([]);
  const assign = (patch: object) => attempt(() => a.assign(model, patch));

  function edit(name: string, value: unknown): void {
    const patch = { ...waiting, [name]: value };
    const found = assign(patch);
    // If they cannot all go in together, each goes in that can alone.
    const refused = found.length
      ? Object.entries(patch).filter(([key, one]) => assign({ [key]: one }).length)
      : [];
    setWaiting(Object.fromEntries(refused));
    setIssues(found);
  }

  const issueAt = (name: string) => issues.find(({ path }) => path[0] === name)?.message;
  return { edit, issueAt };
}
