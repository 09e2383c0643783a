// From a patched document to the writes that make the instance match it.

import { isPlainObject, isRecord, ownValue } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { pathsTo } from '../composite/positions.js';
import { followerOf } from '../field/lead.js';
import { keptFieldOf } from '../instance/kept-edits.js';
import type { ModelInstance } from '../instance/layout.js';
import { type Node, nodeOf } from '../instance/node.js';
import { gather, MAX_DEPTH, Refusal, refuseWith, tooDeep, unknownKey } from '../issue/refusal.js';
import { optionOf, withChild } from '../operation/merge.js';
import { isSameSpelling } from '../value/compare-leaves.js';
import {
  candidatesOf,
  childOf,
  containerOf,
  modelOf,
  ownersOf,
  resolve,
  takesNullAsAbsent,
} from '../value/parts.js';
import { brokenRules } from '../value/rule.js';
import { underAttribute } from '../value/secrecy.js';
import { JSON_DATA, READ_VALUES } from '../value/source.js';
import type { Place, RuntimeField } from '../value/spec.js';
import { changedEntries, changedInstance, changedItems, unlessMadeAgain } from './changed.js';
import { Failure, type PatchedDocument } from './patched-document.js';
import { isFixed, type Plan, untouched } from './plan.js';
import { Folded } from './unfold.js';

/** Refuses the keys of a record that no field claims. To strip them would be to skip an operation. */
function refuseStrays(record: Properties, place: Place): Refusal | undefined {
  let all: Refusal | undefined;
  for (const [key, part] of Object.entries(record)) {
    const claim = place.get(key);
    const refusal =
      claim instanceof Map
        ? isPlainObject(part) && refuseStrays(part, claim)
        : !claim && unknownKey();
    if (refusal && !all?.isFinal) all = gather(all, refusal, key);
  }
  return all;
}

/** Works out the writes for one document. */
export class PatchWrites {
  readonly #document: PatchedDocument;
  readonly #root: Node;

  constructor(document: PatchedDocument, root: Node) {
    this.#document = document;
    this.#root = root;
  }

  /** A part of the document as new input. */
  #parse(field: RuntimeField, part: unknown, depth: number): unknown {
    try {
      const json = this.#document.jsonOf(part, 'input');
      const isAbsent = json === null && !field.name && takesNullAsAbsent(field);
      return field.accept(isAbsent ? undefined : json, JSON_DATA, depth);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return error.code === 'secret'
        ? refuseWith('secret', 'holds a secret: replace the whole value', 'patch')
        : tooDeep();
    }
  }

  /** Whether a child stands in two places of the document, of which a patch changes only the one that it names. */
  #isShared(child: object): boolean {
    const node = nodeOf(child);
    if (!node?.sharers?.size) return false;
    const [, second] = pathsTo(this.#root, node);
    return !!second;
  }

  /** The stored form for a part of the document, or a `Refusal`. */
  #settle(plan: Plan, field: RuntimeField, part: unknown, depth: number): unknown {
    const origin = this.#document.originOf(part);
    if (!origin || depth >= MAX_DEPTH) return this.#parse(field, part, depth);
    const isAtHome = origin.field === field;
    const { stored } = origin;
    const [owner, child] = childOf(origin.field, stored) ?? [];
    const fits =
      isAtHome ||
      candidatesOf(field).some((one) => modelOf(one) && modelOf(one) === child?.constructor);
    if (!fits) return this.#parse(field, part, depth);
    const inner: Plan =
      plan &&
      !(child && (part !== origin || !isAtHome) && (isFixed(child) || this.#isShared(child)))
        ? []
        : undefined;
    let result =
      part === origin
        ? untouched(inner, origin.field, stored)
        : this.#inside(inner, origin, owner as RuntimeField, child as Properties, part, depth);
    if (isAtHome) result = unlessMadeAgain(plan, field, stored, result);
    else if (!(result instanceof Refusal))
      result = field.accept(resolve(origin.field, result)[1], READ_VALUES, depth);
    const other = part !== origin && this.#otherOption(field, stored, result, part, depth);
    if (other) return other;
    for (const write of inner ?? []) plan?.push(write);
    return result;
  }

  /** In a union, a value stays with its option unless the patch has made it one of another. */
  #otherOption(
    field: RuntimeField,
    stored: unknown,
    inside: unknown,
    part: unknown,
    depth: number,
  ): unknown {
    const takesAnyTag = ownersOf(field).some(({ options }) => options.otherwise);
    if (candidatesOf(field).length < 2 || !(inside instanceof Refusal || takesAnyTag))
      return undefined;
    const whole = this.#parse(field, part, depth);
    if (!(whole instanceof Refusal))
      return optionOf(field, whole) !== optionOf(field, stored) && whole;
    return (
      inside instanceof Refusal && inside.problems.some(({ code }) => code === 'oneOf') && whole
    );
  }

  #inside(
    plan: Plan,
    origin: Folded,
    owner: RuntimeField,
    child: Properties,
    parts: unknown,
    depth: number,
  ): unknown {
    const container = containerOf(owner);
    let result: unknown;
    if (!container)
      result = this.attributes(plan, child as ModelInstance, parts as Properties, depth);
    else if (Array.isArray(parts)) {
      const fitsTuple = container.items || parts.length === container.parts().length;
      if (!fitsTuple) return brokenRules(container, parts);
      const items = parts.map((item, index) =>
        this.#settle(plan, container.partAt(index), item, depth + 1),
      );
      result = changedItems(plan, owner, child as never, items);
    } else {
      const changes = new Map<string, unknown>();
      for (const key of Object.keys(child))
        if (!Object.hasOwn(parts as object, key)) changes.set(key, undefined);
      for (const [key, part] of Object.entries(parts as object))
        changes.set(key, this.#settle(plan, container.partAt(key), part, depth + 1));
      result = changedEntries(plan, owner, child, changes);
    }
    return withChild(origin.field, origin.stored, result);
  }

  /** A record of an instance with JSON for all that no field claims, and nothing for the fields. */
  #unclaimed(record: Properties, place: Place): Properties {
    const entries = Object.entries(record).map(([key, part]) => {
      const claim = place.get(key);
      if (claim instanceof Map && isPlainObject(part)) return [key, this.#unclaimed(part, claim)];
      return [
        key,
        claim && !(claim instanceof Map) ? undefined : this.#document.jsonOf(part, 'input'),
      ];
    });
    return Object.fromEntries(entries);
  }

  attributes(plan: Plan, instance: ModelInstance, record: Properties, depth: number): unknown {
    const layout = instance[LAYOUT];
    const changes = new Map<RuntimeField, unknown>();
    const rest = this.#unclaimed(record, layout.places);
    for (const field of layout.fields) {
      const part = field.path.reduce((outer: unknown, key) => {
        const parts = outer instanceof Folded ? this.#document.jsonOf(outer, 'input') : outer;
        return isRecord(parts) ? ownValue(parts, key) : undefined;
      }, record);
      const isAsBefore =
        part instanceof Folded &&
        !part.isDisplaced &&
        part.field === field &&
        part.holder === instance;
      if (isAsBefore || (part === undefined && field.held(instance) === undefined)) continue;
      changes.set(
        field,
        underAttribute(field.name, () => this.#settle(plan, field, part, depth + 1)),
      );
    }
    // A follower that the document has must not go stale, but one that it lacks stays away, as in `parse`.
    for (const field of [...changes.keys()]) {
      const follower = followerOf(instance, field);
      if (follower && !changes.has(follower) && follower.held(instance) === undefined)
        changes.set(follower, undefined);
    }
    const others = layout.readOtherJsonKeys?.(rest, depth);
    const keptField = keptFieldOf(layout);
    if (others instanceof Refusal) return changedInstance(plan, instance, changes, others);
    if (!keptField)
      return changedInstance(plan, instance, changes, refuseStrays(rest, layout.places));
    if (!isSameSpelling(keptField, keptField.held(instance), others))
      changes.set(keptField, others);
    return changedInstance(plan, instance, changes);
  }
}
