// What all kinds that are made of other fields have in common. A program without one of them does
// not carry this code.
import { LAYOUT } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { isEqual } from '../field/compare.js';
import { FieldDescriptor } from '../field/field.js';
import type { Kind, RuntimeField, Tracker } from '../field/kind.js';
import { conceal, findSecret, hideInput } from '../field/sensitive.js';
import { nodeFor } from '../instance/node.js';
import { handOut, isDeclared, writeAttribute } from '../write/attribute.js';
import { link, linkInside } from '../write/links.js';
import { standIn } from './fallback.js';
import { findInnerRules, recheck } from './inner-rules.js';

/** Links the value of a field that `define` has added, which no layout would lead a walk to. */
function handOutAdded(holder: object, field: RuntimeField): void {
  if (activity.isRuleRunning || !(LAYOUT in holder || field.hasInnerRules)) return;
  const node = nodeFor(holder);
  if (node.addedFields?.includes(field)) return;
  linkInside(holder);
  node.addedFields = [...(node.addedFields ?? []), field];
  link(node, field, field.held(node.target), field.name);
}

/** The write path for such a kind, on a model or on any other class. */
export const tracker: Tracker = {
  write: writeAttribute,
  handOut: (holder, field) => (isDeclared(holder, field) ? handOut : handOutAdded)(holder, field),
  standIn,
  findInnerRules,
  recheck,
};

/** A field made of others. It is sensitive if one of them is. Its default is not checked yet. */
export function createComposite(
  spec: Kind,
  parts: readonly RuntimeField[],
  options: object,
): FieldDescriptor {
  const field: FieldDescriptor = new FieldDescriptor(
    {
      ...spec,
      parts: () => parts,
      findSecret,
      hideInput,
      conceal: parts.some((part) => part.sensitive) ? conceal : undefined,
      equals: spec.toJson && ((left, right) => isEqual(field, left, right)),
    },
    options as RuntimeField['options'],
  );
  return field;
}
