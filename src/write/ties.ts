// A holder with rules ties its children to itself when it is made, which costs one store each.
// When it first hands one out it also locks them, so that `Object.assign` cannot overwrite a tie.

import { INSTANCE_BRAND, LAYOUT, NODE } from '../base/protocol.js';
import { activity, loading } from '../base/state.js';
import { hasRules, type Layout, type ModelInstance } from '../instance/layout.js';
import { containerNode, holdsChildren, type Node, nodeFor, nodeOf } from '../instance/node.js';
import { NO_TIE, type Tie, tieTo } from '../instance/tie.js';
import { unwrap } from '../interop/vue.js';
import type { RuntimeField } from '../value/spec.js';
import { isDeclared, linkAdded, linkInside } from './links.js';

/** One walk through what a holder has, down to the next holders with rules. */
class Tying {
  readonly tie: Tie;
  /** It has met a child that has links or other holders, for which a tie is not enough. */
  needsLinks = false;
  /** Present if the walk locks. */
  readonly #locked: PropertyDescriptor | undefined;

  constructor(holder: ModelInstance, locks: boolean) {
    this.tie = tieTo(holder);
    this.#locked = locks ? { value: this.tie, writable: false } : undefined;
    this.#tieAttributes(holder, holder[LAYOUT]);
  }

  #tieAttributes(instance: object, { mutableFields }: Layout): void {
    for (const field of mutableFields) this.#tieValue(field, field.held(instance));
  }

  #tieValue(field: RuntimeField, stored: unknown): void {
    const { spec } = field;
    if (stored == null || !field.isMutable) return;
    if (spec.sort === 'model') this.#tieInstance(stored as ModelInstance);
    else if (spec.sort === 'choice') this.#tieValue(...spec.select(stored));
    else if (spec.sort === 'container') {
      // Without a node it has no view, and a view that is made later knows its instance.
      const node = this.#locked ? containerNode(stored, field) : nodeOf(stored);
      if (node) node.tie = this.tie;
      if ((!this.#locked && spec.tieParts?.(stored as never, this.tie)) || !holdsChildren(field))
        return;
      spec.forEach(stored as never, (part, key) => this.#tieValue(spec.partAt(key), part));
    }
  }

  #tieInstance(child: ModelInstance): void {
    const layout = child[LAYOUT];
    const isWritable = child[INSTANCE_BRAND] === NO_TIE && !layout.enumerable;
    if (isWritable && !this.#locked) child[INSTANCE_BRAND] = this.tie;
    else if (
      loading.handedIn.has(child) ||
      (child[NODE] as Node | undefined)?.isLinked ||
      !Reflect.defineProperty(unwrap(child), INSTANCE_BRAND, this.#locked ?? { value: this.tie })
    ) {
      this.needsLinks = true;
      return;
    }
    if (layout.mutableFields.length && !hasRules(layout)) this.#tieAttributes(child, layout);
  }
}

/** Ties the children of a new instance with rules to it. None of them has another holder. */
export function tieInside(holder: ModelInstance): void {
  const node = holder[NODE] as Node | null | undefined;
  if (node?.isLinked || node?.tie) return;
  try {
    if (!new Tying(holder, false).needsLinks) return;
  } catch {
    // A rule has frozen a child, which takes no tie.
  }
  linkInside(holder);
}

/** Runs before the value of an attribute that can change inside is read. */
export function handOut(holder: object, field: RuntimeField): void {
  if (!isDeclared(holder, field)) linkAdded(holder, field);
  else if (
    !activity.isRuleRunning &&
    ((holder as ModelInstance)[LAYOUT].hasOwnRules || field.hasInnerRules)
  ) {
    const node = nodeFor(holder);
    if (node.isLinked || node.tie) return;
    const { tie, needsLinks } = new Tying(node.target as ModelInstance, true);
    node.tie = tie;
    if (needsLinks) linkInside(holder);
  }
}
