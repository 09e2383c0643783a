// Making writes only to see what comes of them. They are rolled back, so nobody hears of them.

import { locate, pathsTo } from '../composite/positions.js';
import { type Node, nodeOf, type Reached } from '../instance/node.js';
import type { Key } from '../issue/refusal.js';
import { type Issue, ValidationError } from '../issue/validation-error.js';
import { JSON_DATA } from '../value/source.js';
import { atomically, joinReached, pending } from '../write/transaction.js';
import { spellPath, verify } from '../write/verify.js';
import type { PlannedWrite } from './plan.js';

const ROLL_BACK = /* @__PURE__ */ Symbol('roll back');

/** Runs `action` in a transaction that is rolled back. It gets a function that lists the nodes which it has reached. */
export function rehearse<Result>(action: (reached: () => Iterable<Reached>) => Result): Result {
  const { unverified } = pending;
  const { length } = unverified;
  let result: Result | undefined;
  try {
    atomically(() => {
      result = action(() => joinReached(unverified.slice(length)));
      throw ROLL_BACK;
    });
  } catch (error) {
    if (error !== ROLL_BACK) throw error;
  } finally {
    unverified.splice(length);
  }
  return result as Result;
}

/** The path from `root` to what `subject` has at `path`. It is empty for what lies outside `root`. */
function pathFrom(root: Node, subject: Node, path: readonly Key[]): Key[] {
  const [down] = pathsTo(root, subject);
  if (down) return [...down, ...path];
  for (const up of pathsTo(subject, root)) {
    if (up.every((key, index) => key === path[index])) return path.slice(up.length);
  }
  return [];
}

/** All that the commit of some writes to `root` would be refused for, with paths into its JSON form. */
export function issuesOfWrites(root: Node, plan: readonly PlannedWrite[]): Issue[] {
  const issues: Issue[] = [];
  function attempt(target: object, step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const node = nodeOf(target);
      const subject = node?.field ? nodeOf(locate(node)[0]) : node;
      for (const issue of error.issues) {
        const path = subject ? pathFrom(root, subject, issue.path) : [];
        issues.push({ ...issue, path: spellPath(undefined, root.target, path, JSON_DATA) });
      }
    }
  }
  if (!plan.length) return issues;
  return rehearse((reached) => {
    for (const write of plan) attempt(write.target, () => write.make(true));
    for (const { node, through } of issues.length ? [] : reached()) {
      if (node.isLinked) attempt(node.target, () => verify(node, through));
    }
    return issues;
  });
}
