// From what has been typed to the writes that it comes to.

import { readPath } from '../base/path.js';
import { LAYOUT } from '../base/protocol.js';
import { type Kept, keptFieldOf, withKept } from '../instance/kept-edits.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import { KEPT, type ModelInstance, type ModelType } from '../instance/layout.js';
import { gather, MAX_DEPTH, Refusal, tooDeep } from '../issue/refusal.js';
import { frozenJson } from '../kind/json.js';
import { withChild } from '../operation/merge.js';
import { cellFor } from '../text/cells.js';
import { isEqual } from '../value/compare.js';
import { childOf, containerOf, isNullable, mapParts, modelOf, ownersOf } from '../value/parts.js';
import { underAttribute } from '../value/secrecy.js';
import { READ_VALUES, VALUES } from '../value/source.js';
import type { ContainerSpec, Place, RuntimeField } from '../value/spec.js';
import {
  build,
  changedEntries,
  changedInstance,
  changedItems,
  unlessMadeAgain,
} from './changed.js';
import { isFixed, type Plan, untouched } from './plan.js';
import { type DraftRow, passId } from './rows.js';
import { FORM, fieldsByPath, type Spot, type Whole } from './spot.js';

/** A new value where nothing has been typed: as a form gives it in which no box is ticked. */
function blankValue(spot: Spot, depth: number): unknown {
  const { field, source } = spot;
  if (field.absence.allowsBlank) return field.accept(undefined, source, depth);
  const owners = ownersOf(field).filter(({ spec }) => spec.sort !== 'choice');
  if (owners.length === 1 && owners[0]?.isMutable) return settleInside(undefined, spot, depth);
  return field.accept(
    owners.every(modelOf) ? {} : cellFor(field, undefined, FORM, depth),
    source,
    depth,
  );
}

/** The stored form of a spot after its edits, or a `Refusal`. `isNew` if it is part of a new value. */
function settle(plan: Plan, spot: Spot, depth: number, isNew = false): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  const { field, typed, original } = spot;
  const isLeftBlank = typed && spot.base == null && field.absence.allowsBlank && !typed.isFilled;
  if (typed?.hasEditsInside && !isLeftBlank) return settleInside(plan, spot, depth);
  if (typed?.cell !== undefined) {
    const stored = spot.read(typed.cell);
    const isSame =
      plan && field.isMutable && !(stored instanceof Refusal) && isEqual(field, original, stored);
    return isSame && spot.wasHeld ? original : stored;
  }
  if (original === undefined) return isNew ? blankValue(spot, depth) : undefined;
  return untouched(spot.isHeld ? plan : undefined, field, original);
}

/** Tries each thing that the value could be. The first that is not refused wins. */
function settleInside(plan: Plan, spot: Spot, depth: number): unknown {
  const { field, base } = spot;
  let refusal: Refusal | undefined;
  for (const whole of spot.wholes()) {
    const { child } = whole;
    const inner: Plan = plan && child && spot.isHeld && !isFixed(child) ? [] : undefined;
    let result = settleWhole(inner, spot, whole, depth);
    if (child)
      result = unlessMadeAgain(
        spot.isHeld ? plan : undefined,
        field,
        base,
        withChild(field, base, result),
      );
    else if (!(result instanceof Refusal)) {
      const value = whole.type
        ? result
        : mapParts(whole.owner, result as object, (part, stored) => part.read(stored));
      result = field.accept(value, READ_VALUES, depth);
    }
    if (result instanceof Refusal) refusal ??= result;
    else {
      for (const write of inner ?? []) plan?.push(write);
      return result;
    }
  }
  return refusal;
}

/** The kept keys of an instance after their edits; nothing if there are none. */
function settleKept(spot: Spot, whole: Whole): unknown {
  const { places, unknown } = (whole.type as ModelType)[LAYOUT];
  if (unknown !== 'keep') return undefined;
  let kept: KeptKeys | undefined;
  for (const [key, { cell }] of spot.typed?.parts ?? []) {
    if (
      cell === undefined ||
      typeof key !== 'string' ||
      fieldsByPath(whole.type as ModelType).has(key)
    )
      continue;
    const path = (readPath(key) ?? [key]).map(String);
    const around = path
      .slice(0, -1)
      .reduce((place: unknown, step) => (place as Place | undefined)?.get?.(step), places);
    // It may have been typed for another option of a union.
    if (!(around instanceof Map) || around.has(path.at(-1))) continue;
    const value = cell === '' ? undefined : frozenJson(cell, path.length);
    if (value instanceof Refusal) return gather(undefined, value, ...path);
    kept = withKept(kept ?? (whole.child?.[KEPT] as Kept), places, path, value);
  }
  return kept;
}

function settleInstance(plan: Plan, spot: Spot, whole: Whole, depth: number): unknown {
  const type = whole.type as ModelType;
  const changes = new Map<RuntimeField, unknown>();
  const edited = new Set<RuntimeField>();
  for (const [key, field] of fieldsByPath(type)) {
    if (spot.typed?.parts.get(key)?.hasEdits) edited.add(field);
    if (field.computation || (whole.child && !edited.has(field))) continue;
    const part = spot.attribute(whole, field);
    changes.set(
      field,
      underAttribute(field.name, () => settle(plan, part, depth + 1, !whole.child)),
    );
  }
  const keptField = keptFieldOf(type[LAYOUT]);
  const kept = settleKept(spot, whole);
  const others = kept instanceof Refusal ? kept : undefined;
  if (keptField && kept && !others) changes.set(keptField, kept);
  if (whole.child) return changedInstance(plan, whole.child as ModelInstance, changes, others);
  const valueFor = (field: RuntimeField): unknown =>
    changes.has(field)
      ? changes.get(field)
      : (whole.former?.[KEPT] ?? field.accept(undefined, VALUES, 1));
  return build(type, valueFor, (follower) => !edited.has(follower), others);
}

function settleRows(plan: Plan, spot: Spot, whole: Whole, depth: number): unknown {
  const list = (whole.child ?? []) as unknown as unknown[];
  const rows = spot.rows(whole);
  const part = (whole.owner.spec as ContainerSpec).partAt(0);
  const settled = new Map<number, unknown>();
  for (const position of rows.positions()) {
    const { row, index } = rows.occupantAt(position);
    const stored = settle(plan, spot.item(whole, position), depth + 1, index === undefined);
    const made = index === undefined && !(stored instanceof Refusal) && childOf(part, stored);
    if (made) passId(row as DraftRow, made[1]);
    settled.set(position, stored);
  }
  // While no item comes, goes or moves, the others need not be looked at.
  const isAsBefore =
    plan &&
    !rows.isShifted &&
    [...settled].every(([position, stored]) => Object.is(stored, list[position]));
  if (isAsBefore) return list;
  const items = Array.from({ length: rows.length }, (_item, position) =>
    settled.has(position)
      ? settled.get(position)
      : untouched(plan, part, list[rows.occupantAt(position).index as number]),
  );
  return changedItems(plan, whole.owner, list, items);
}

/** The instance or container after its edits, or a `Refusal`. It is the same object if the writes go inside it. */
export function settleWhole(plan: Plan, spot: Spot, whole: Whole, depth: number): unknown {
  const { owner, child } = whole;
  const container = containerOf(owner);
  if (!container) return settleInstance(plan, spot, whole, depth);
  if (container.items) return settleRows(plan, spot, whole, depth);
  if (container.isIndexed) {
    const items = container
      .parts()
      .map((_part, index) => settle(plan, spot.entry(whole, index), depth + 1, !child));
    return changedItems(plan, owner, (child ?? []) as never, items);
  }
  const parts = new Map<string, unknown>();
  for (const [key, typed] of spot.typed?.parts ?? []) {
    if (typeof key !== 'string' || !typed.hasEdits) continue;
    const part = spot.entry(whole, key);
    const isCleared =
      !typed.isFilled &&
      (typed.cell !== undefined || part.original === undefined) &&
      !isNullable(part.field);
    parts.set(key, isCleared ? undefined : settle(plan, part, depth + 1));
  }
  return changedEntries(plan, owner, child ?? {}, parts);
}
