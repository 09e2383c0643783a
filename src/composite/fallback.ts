// A fallback that can change inside is handed out as a stand-in. Reading it adds nothing to the
// instance, and the first change to it stores it.

import { loading, onRollback } from '../base/state.js';
import { forEachChild, type Holder, type Node, nodeFor, nodeOf } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import { Refusal } from '../issue/refusal.js';
import { frozenCopy } from '../value/clone.js';
import { isEqual, isMadeAgain } from '../value/compare.js';
import { childOf, containerOf } from '../value/parts.js';
import { READ_VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { link, linkInside, unlink } from '../write/links.js';
import { pending } from '../write/transaction.js';

interface StandIn {
  readonly stored: unknown;
  /** Runs when a newer one takes its place. */
  retire(): void;
}

/** The stand-in that each attribute of an instance last gave. */
const standIns = /* @__PURE__ */ new WeakMap<object, Map<RuntimeField, StandIn>>();

/** The stored form of a fallback. It may be an empty list where the field needs items. */
export function storedFormOf(field: RuntimeField, value: unknown): unknown {
  const { type } = field.spec;
  const parse = containerOf(field)?.parseParts ?? field.spec.parse;
  const isOwnType = containerOf(field) && type?.test(value as never);
  return ((isOwnType && parse) || field.accept)(value as never, READ_VALUES, 1);
}

/**
 * The instances and containers in a second result of the fallback. Those that the stand-in has too
 * were not made for it, and exist apart from it.
 */
function lastingParts(holder: object, field: RuntimeField): Set<object> {
  const again = storedFormOf(field, field.options.fallback?.(holder));
  const [owner, child] = (!(again instanceof Refusal) && childOf(field, again)) || [];
  const parts = new Map<Holder['target'], Holder['field']>(child && [[child, owner]]);
  for (const [target, own] of parts) {
    forEachChild({ target, field: own }, (inner, innerField) => parts.set(inner, innerField));
  }
  return new Set(parts.keys());
}

/** Makes or takes away the links from the `lasting` parts of a stand-in to the rest of it. */
function changeLinks(holder: Node, lasting: Set<object>, change: typeof link): void {
  holder.childKeys = holder.index = undefined;
  forEachChild(holder, (target, field, key) => {
    if (lasting.has(target)) change(holder, field, target, key);
    else changeLinks(nodeFor(target, field), lasting, change);
  });
}

/** What an attribute without a value reads as, given the result of its `fallback`. */
export function standIn(holder: object, field: RuntimeField, value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value;
  const known = loading.unbound;
  const fresh = storedFormOf(field, value);
  // What the field would refuse can never be stored, so a change to it must throw.
  if (fresh instanceof Refusal) return frozenCopy(value);
  const [owner, target] = childOf(field, fresh) ?? [];
  const lasting = loading.lastHandedIn > known ? lastingParts(holder, field) : undefined;
  if (!target || lasting?.has(target)) return value;

  const own = standIns.get(unwrap(holder)) ?? new Map<RuntimeField, StandIn>();
  standIns.set(unwrap(holder), own);
  const last = own.get(field);
  const isSame = owner?.spec.sort === 'model' ? isEqual : isMadeAgain;
  if (last && isSame(field, last.stored, fresh)) return field.read(last.stored, holder, field.name);
  last?.retire();
  const node = linkInside(target, owner);
  // Without this, each write to a real child would reach every stand-in that has ever held it.
  const retire = (): void => lasting && changeLinks(node, lasting, unlink);
  own.set(field, { stored: fresh, retire });
  function storeStandIn(source: Node): void {
    if (field.held(holder) !== undefined || lasting?.has(source.target)) return;
    onRollback(() => {
      linkInside(node.target, owner).storeStandIn = storeStandIn;
      own.set(field, { stored: fresh, retire });
    });
    // It may have been retired, and changed since.
    retire();
    if (lasting) changeLinks(node, lasting, link);
    field.store(holder, fresh);
    node.storeStandIn = undefined;
    own.delete(field);
    // A `check` around the stand-in has not seen this change.
    const above = nodeOf(holder);
    if (above) pending.unverified.push([{ node: above, through: [{ node, through: [] }] }]);
  }
  node.storeStandIn = storeStandIn;
  return field.read(fresh, holder, field.name);
}
