// A fallback that can change inside is handed out as a draft. Reading it adds nothing to the
// instance, and the first change to it stores it.
import { isPlainObject } from '../base/data.js';
import { loading, onRollback } from '../base/state.js';
import { unwrap } from '../base/vue.js';
import { clone } from '../field/clone.js';
import { isEqual, isUnchanged } from '../field/compare.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf } from '../field/parts.js';
import { READ_VALUES } from '../field/source.js';
import { forEachChild, type Holder, type Node, nodeOf } from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { linkInside } from '../write/links.js';
import { pending } from '../write/transaction.js';

/** The draft that each attribute of an instance last gave. */
const drafts = /* @__PURE__ */ new WeakMap<object, Map<RuntimeField, unknown>>();

/** The stored form of a fallback. An empty list may stand in for one that needs items. */
export function storedFormOf(field: RuntimeField, value: unknown): unknown {
  const { container, parse } = field.spec;
  const isOwnType = container && field.rules[0]?.test(value as never);
  return ((isOwnType && parse) || field.accept)(value as never, READ_VALUES, 1);
}

/** All that a fallback gives again when it is asked again, and so exists apart from the draft. */
function lastingParts(holder: object, field: RuntimeField): Set<object> {
  const again = storedFormOf(field, field.options.fallback?.(holder));
  const [owner, child] = (!(again instanceof Refusal) && childOf(field, again)) || [];
  const parts = new Map<Holder['target'], Holder['field']>(child && [[child, owner]]);
  for (const [target, own] of parts) {
    forEachChild({ target, field: own }, (inner, innerField) => parts.set(inner, innerField));
  }
  return new Set(parts.keys());
}

/** What an attribute without a value reads as, given the result of its `fallback`. */
export function standIn(holder: object, field: RuntimeField, value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value;
  const known = loading.knownInstances;
  const fresh = storedFormOf(field, value);
  // What the field would refuse can never be stored, so a change to it must throw.
  if (fresh instanceof Refusal) {
    return clone(
      value,
      0,
      (part) => (Array.isArray(part) || isPlainObject(part)) && Object.freeze(part),
    );
  }
  const [owner, target] = childOf(field, fresh) ?? [];
  const lasting = loading.knownInstances === known ? undefined : lastingParts(holder, field);
  if (!target || lasting?.has(target)) return value;

  const own = drafts.get(unwrap(holder)) ?? new Map<RuntimeField, unknown>();
  drafts.set(unwrap(holder), own);
  const last = own.get(field);
  const isSame = owner?.spec.model ? isEqual : isUnchanged;
  if (isSame(field, last, fresh)) return field.read(last, holder, field.name);
  own.set(field, fresh);

  const node = linkInside(target, owner);
  function storeDraft(source: Node): void {
    if (field.held(holder) !== undefined || lasting?.has(source.target)) return;
    onRollback(() => {
      linkInside(node.target, owner).afterWrite = storeDraft;
      own.set(field, fresh);
    });
    field.store(holder, fresh);
    node.afterWrite = undefined;
    own.delete(field);
    // A `check` around the draft has not seen this change.
    pending.unverified.get(nodeOf(holder) as Node)?.push(node);
  }
  node.afterWrite = storeDraft;
  return field.read(fresh, holder, field.name);
}
