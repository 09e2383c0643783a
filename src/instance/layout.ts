import { LAYOUT, type Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import type { Source } from '../field/kind.js';
import type { Place } from './document.js';

export { LAYOUT };

/**
 * The first own key of every instance; its value says whether a spread loses the attributes.
 * On an instance that has invariants or is observed it is read-only, which stops
 * `Object.assign(book, other)` before it overwrites the slots. Its name is that error's advice.
 */
export const INSTANCE_BRAND = Symbol.for('attrium: use assign() or copy()');

/** Slot of what `unknown: 'keep'` kept. */
export const KEPT = Symbol.for('attrium.rest');

export interface NamedInvariant {
  readonly name: string;
  readonly field: string | undefined;
  readonly check: (instance: never) => unknown;
}

export interface Settings {
  readonly unknown?: 'strip' | 'reject' | 'keep';
  readonly slots?: boolean;
  readonly frozen?: boolean;
  readonly enumerable?: boolean;
}

export type Instance = Properties & { readonly [LAYOUT]: Layout };
export type ModelType = (new (
  input?: unknown,
  values?: unknown[],
  layout?: Layout,
) => Instance) &
  Instance;

/**
 * Turns input into an instance of `type`, or into a `Refusal`. `self` is the instance if its
 * constructor is already running. `values` holds the results for the fields that are done.
 */
export type Load = (
  type: ModelType,
  input: unknown,
  source: Source,
  depth: number,
  self?: Instance,
  values?: unknown[],
) => unknown;

/** All that is known of one model class, its inherited fields included. */
export interface Layout extends Settings {
  /** Reactive libraries leave an object with a tag of its own unwrapped, and so its fields too. */
  readonly [Symbol.toStringTag]: 'Layout';
  readonly fields: readonly RuntimeField[];
  readonly byName: ReadonlyMap<string, RuntimeField>;
  /** The fields whose values can change inside. */
  readonly deep: readonly RuntimeField[];
  readonly invariants: readonly NamedInvariant[];
  /** Where the fields stand in JSON. */
  readonly places: Place;
  /** Whether each value is simply `input[name]`, in any shape of input. */
  readonly flat: boolean;
  /** Whether a path has more than one key. */
  readonly nested: boolean;
  /** Whether one attribute follows another. */
  readonly led: boolean;
  /** Whether each write must take the full path even if nobody watches. */
  readonly guarded: boolean;
  load: Load;
  /** Fills the slots of a new instance. `values` has one entry per field, then the kept rest. */
  fill(self: Instance, values: unknown[]): void;
  toJson(instance: Instance, depth: number): Properties;
}

/** The layout of a model class or instance; for anything else, an error that names the caller. */
export function layoutOf(caller: string, value: unknown, type = 'object'): Layout {
  const layout = typeof value === type && (value as Instance | null)?.[LAYOUT];
  if (layout) return layout;
  throw new TypeError(
    `${caller}: expected ${type === 'object' ? 'an instance of a model' : 'to be called on a model class'}`,
  );
}
