// What all fields that are made of others have in common. A program without one of them does not
// carry this code.

import { collectMade } from '../base/state.js';
import { GuardedField } from '../field/guarded.js';
import type { Node, Reached } from '../instance/node.js';
import { isEqual, isUnchanged } from '../value/compare.js';
import type { ChoiceSpec, ContainerSpec } from '../value/spec.js';
import { standIn } from './fallback.js';
import { findInnerRules, recheck } from './inner-rules.js';

/** A field of a container, a union or a reference. */
export class CompositeField extends GuardedField {
  override knownInnerRules: boolean | undefined = undefined;

  /** It is worked out on first need, when the targets of references exist. */
  override get hasInnerRules(): boolean {
    this.knownInnerRules ??= findInnerRules(this);
    return this.knownInnerRules;
  }

  override isEqual(left: unknown, right: unknown): boolean {
    return isEqual(this, left, right);
  }

  override isUnchanged(before: unknown, after: unknown): boolean {
    return isUnchanged(this, before, after);
  }

  recheck(node: Node, changed: readonly Reached[]): void {
    recheck(node, this, changed);
  }

  protected override readFallback(instance: object): unknown {
    const read = (): unknown => super.readFallback(instance);
    // A stand-in belongs to its holder, even if a computed attribute is the first to ask for it.
    return this.isMutable ? collectMade(undefined, () => standIn(instance, this, read())) : read();
  }
}

/** A field whose parts are known. It is sensitive if one of them is. Its default is not checked yet. */
export function createComposite(spec: ContainerSpec | ChoiceSpec, options: object): CompositeField {
  const sensitive = spec.parts().some((part) => part.sensitive);
  return new CompositeField({ ...spec, sensitive }, options);
}
