// What two installed copies of the package must share, such as the open transaction and the
// messages, hangs on one key of `globalThis`. Caches stay with each copy.

/** The version of the internals. It changes when two copies of the package can no longer mix. */
export const INTERNALS_VERSION = 3;

/** The parts of the state. Those that need the types of a higher folder are declared there. */
type Part =
  | 'settings'
  | 'activity'
  | 'loading'
  | 'messages'
  | 'Refusal'
  | 'nodes'
  | 'ties'
  | 'construction'
  | 'commit'
  | 'delivery'
  | 'pasts';

/** A part of the state. The first copy of the package to ask supplies its initial value. */
export function sharedState<Value>(part: Part, initial: Value): Value {
  const realm = globalThis as Record<symbol, { [Name in Part]?: Value } | undefined>;
  const key = Symbol.for(`attrium.${INTERNALS_VERSION}`);
  realm[key] ??= {};
  realm[key][part] ??= initial;
  return realm[key][part];
}

/** Whether code is generated, and how much has been. */
export const settings = /* @__PURE__ */ sharedState('settings', {
  /** Whether what is declared now gets generated code. */
  compile: true,
  /** Whether the host has refused to generate code. It is not asked again. */
  isCompileForbidden: false,
  /** How often a parser runs in its general form first. Generating costs far more than a run. */
  usesBeforeGenerating: 4,
  generatedCount: 0,
});

/** One entry in the journal of a transaction. */
export interface Step {
  /** Runs on a rollback, in reverse order. */
  undo(): void;
  /** Runs when the outermost transaction has passed its checks. A throw rolls everything back. */
  commit?(): void;
}

/** What is running that changes how reads and writes behave. */
export const activity = /* @__PURE__ */ sharedState('activity', {
  /** The number of open transactions and running invariants. No write takes a shortcut in them. */
  busy: 0,
  /** The way back from the writes of the open transactions. */
  journal: [] as Step[],
  /** For each open transaction, the length of the journal when it began. */
  transactions: [] as number[],
  /** The name of the running invariant. It may not write, and no hook alters what it reads. */
  invariant: undefined as string | undefined,
  /** Whether a store is giving an instance what it has chosen, which is no step of a history. */
  isStoreWriting: false,
  /** Whether an invariant or a `check` is running. What it reads is not handed out for writing. */
  isRuleRunning: false,
});

/** Runs `action` as a rule, or as ordinary code inside a rule. */
export function runAsRule<Result>(isRule: boolean, action: () => Result): Result {
  const outer = activity.isRuleRunning;
  activity.isRuleRunning = isRule;
  try {
    return action();
  } finally {
    activity.isRuleRunning = outer;
  }
}

/** Inside a transaction, enters the way back from a change into the journal. */
export function onRollback(undo: () => void): void {
  if (activity.transactions.length) activity.journal.push({ undo });
}

/** What the loads in progress know of the instances that they meet. */
export const loading = /* @__PURE__ */ sharedState('loading', {
  /** The instances that were handed to a holder, and did not come into being inside it. */
  handedIn: /* @__PURE__ */ new WeakSet<object>(),
  /**
   * Counts the nested instances that wait for `bind`: those handed in, those whose construction ran
   * the user's code, and those with rules that a union may yet throw away.
   */
  unbound: 0,
  /** The value of `unbound` just after an instance was last handed in. */
  lastHandedIn: 0,
  /** The attribute whose sensitive value is being parsed or written, however deep the value lies. */
  sensitiveAttribute: '',
  /** While a computed attribute is worked out, the instances that are made for it. */
  made: undefined as Set<object> | undefined,
});

/** Runs `action`, and enters the instances that it makes into `made`, or else nowhere. */
export function collectMade<Result>(made: Set<object> | undefined, action: () => Result): Result {
  const outer = loading.made;
  loading.made = made;
  try {
    return action();
  } finally {
    loading.made = outer;
  }
}
