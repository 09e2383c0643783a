import type { Layout, ModelType } from '../instance/layout.js';
import type { FlatKeys } from '../text/record.js';

/** What loading needs to know of one class. */
export interface ClassPlan {
  readonly type: ModelType;
  readonly layout: Layout;
  /** Whether the user wrote a constructor, which expects the values as its argument. */
  hasConstructor: boolean;
  /** Whether constructors or class fields of the user's run, and must find the slots filled. */
  runsUserCode: boolean;
  /** For how many more instances to look out for a class field that hides an attribute. */
  suspectInstances: number;
  readonly flatKeys: FlatKeys;
  /** For each field, its key in JSON if that is one plain key, which no object inherits. */
  readonly plainKeys: readonly (string | undefined)[];
  /** With `enumerable`, the property that an instance gets for each field. */
  readonly ownAccessors: PropertyDescriptor[] | undefined;
  /**
   * Never read. It keeps the instance from `reserveRoom` alive, and with it the shape that V8 gave
   * it.
   */
  throwaway?: object;
}

/** As the argument of a model's constructor: leave the instance empty, for the caller to fill. */
export const BLANK = Symbol.for('attrium.blank');
