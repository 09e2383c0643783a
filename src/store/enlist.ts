import { activity } from '../base/state.js';

/** Something with transactions of its own. They nest: each end belongs to the latest `begin`. */
export interface Transactional {
  begin(): void;
  /** If it throws, `rollback` follows. */
  commit(): void;
  rollback(): void;
}

/** For each resource, where in the journal its open transactions began, outermost first. */
const opened = /* @__PURE__ */ new WeakMap<Transactional, number[]>();

/** Whether a running `transaction` would be rolled back to a point after `from`, up to `to`. */
function startsBetween(from: number, to: number): boolean {
  return activity.transactions.some((start) => start > from && start <= to);
}

/**
 * Inside `transaction` or `assign`, makes what is done to a resource from now on commit or roll
 * back with it. Call it before each use of the resource. Outside, it does nothing.
 */
export function enlist(resource: Transactional): void {
  if (!activity.transactions.length) return;
  const open = opened.get(resource) ?? [];
  opened.set(resource, open);
  // An inner transaction that has ended needs no point of its own to go back to.
  while (open.length > 1 && !startsBetween(open.at(-2) as number, open.at(-1) as number)) {
    resource.commit();
    open.pop();
  }
  const position = activity.journal.length;
  if (open.length && !startsBetween(open.at(-1) as number, position)) return;
  resource.begin();
  open.push(position);
  activity.journal.push({
    undo() {
      if (open.at(-1) !== position) return;
      open.pop();
      resource.rollback();
    },
    commit() {
      for (; open.length; open.pop()) resource.commit();
    },
  });
}
