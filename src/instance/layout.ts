import type { Naming } from '../base/naming.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import type { FieldTable, RuntimeField } from '../value/spec.js';
import type { ToJson } from './document.js';
import type { OtherKeysReader } from './other-keys.js';

/** Slot of the `KeptKeys` of an instance. */
export const KEPT = Symbol.for('attrium.kept');

/** An invariant with its name, and the field that its issue belongs to or a function that gives a path. */
export interface NamedInvariant {
  readonly name: string;
  readonly field: string | ((instance: never, written: ReadonlySet<object>) => unknown) | undefined;
  readonly check: (instance: never) => unknown;
}

/** The options of a model, with those that it inherits. */
export interface Settings {
  readonly name?: string | undefined;
  readonly doc?: string | undefined;
  readonly meta?: Readonly<Properties> | undefined;
  readonly unknown?: FieldTable['unknown'];
  readonly naming?: Naming | undefined;
  readonly slots?: boolean | undefined;
  readonly frozen?: boolean | undefined;
  readonly enumerable?: boolean | undefined;
}

/** An instance of any model, as the core sees it. */
export type ModelInstance = Properties & { readonly [LAYOUT]: Layout };
/** Any model class, as the core sees it. */
export type ModelType = (new (input?: unknown) => ModelInstance) & ModelInstance;

/** All that is known of one model class, its inherited fields included. */
export interface Layout extends FieldTable, Settings {
  readonly [Symbol.toStringTag]: 'Layout';
  /** The fields whose values can change inside. */
  readonly mutableFields: readonly RuntimeField[];
  /** The invariants that it was declared with, and those of its parents. */
  readonly declaredInvariants: readonly NamedInvariant[];
  /** Those, and one for each eager computed attribute. */
  readonly invariants: readonly NamedInvariant[];
  /** Whether it has invariants or is frozen, so that no write may go unseen. */
  readonly hasOwnRules: boolean;
  /** The fields that another follows. */
  readonly leaders: readonly RuntimeField[];
  /** Whether it gets generated code. */
  readonly compile: boolean;
  readonly readOtherJsonKeys: OtherKeysReader | undefined;
  readonly readOtherNames: OtherKeysReader | undefined;
  toJson: ToJson;
  /** Fills the slots of a new instance. `values` has one entry for each of `storedFields`. */
  fill(instance: ModelInstance, values: unknown[]): void;
  /** The argument for the user's constructor: `values` as they read, by attribute name. */
  argumentFor(values: unknown[]): Properties;
}

/** The layout of a model class or instance; for anything else, an error that names the caller. */
export function layoutOf(caller: string, value: unknown, type = 'object'): Layout {
  const layout = typeof value === type && (value as ModelInstance | null)?.[LAYOUT];
  if (layout) return layout;
  const expected = type === 'object' ? 'an instance of a model' : 'to be called on a model class';
  throw new TypeError(`${caller}: expected ${expected}`);
}

/** Whether a write inside an instance could break one of its rules. */
export function hasRules({ hasOwnRules, mutableFields }: Layout): boolean {
  return hasOwnRules || mutableFields.some((field) => field.hasInnerRules);
}
