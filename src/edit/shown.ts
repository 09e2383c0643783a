// What a draft shows at one place.

import { LAYOUT } from '../base/protocol.js';
import { nodeOf } from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { ValidationError } from '../issue/validation-error.js';
import { isBlank } from '../text/blanks.js';
import { spellingsOf } from '../text/spell.js';
import { isEqual } from '../value/compare.js';
import { childOf, containerOf, modelOf, ownersOf } from '../value/parts.js';
import { holdsSecret } from '../value/secrecy.js';
import type { TextOptions } from '../value/source.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { listAt, originalText } from './find-spot.js';
import { isFixed, type Plan, storedFallback } from './plan.js';
import { rehearse } from './rehearse.js';
import { type DraftRow, idOf } from './rows.js';
import type { Spot, Whole } from './spot.js';
import { settleWhole } from './typed-writes.js';

function isSimple(field: RuntimeField): boolean {
  return !ownersOf(field).some((owner) => modelOf(owner) ?? containerOf(owner));
}

/** For a list of simple values their texts, and for any other a name for each row. */
function rowTexts(spot: Spot, list: Whole): string[] {
  const rows = spot.rows(list);
  const part = (list.owner.spec as ContainerSpec).partAt(0);
  const keyOf = containerOf(list.owner)?.items?.keyOf;
  return Array.from({ length: rows.length }, (_row, position) => {
    if (isSimple(part)) return `${shownAt(spot.item(list, position))}`;
    const { row, index } = rows.occupantAt(position);
    if (index === undefined) return idOf(row as DraftRow);
    const item = list.child?.[index];
    const child = childOf(part, item)?.[1];
    // A fallback and a live row give new objects with each read.
    return child && spot.isHeld && !nodeOf(child)?.refuseWrite
      ? idOf(child)
      : `item-${keyOf?.(item) ?? index}`;
  });
}

/** A stored form, or of a refusal the number or time that a bound has refused. */
function valueIn(read: unknown): unknown {
  if (!(read instanceof Refusal)) return read;
  const [problem] = read.problems;
  const isBound =
    problem && !problem.path.length && /^(min|max|gt|lt|multipleOf)$/.test(problem.code);
  return isBound && typeof problem.value !== 'object' ? problem.value : undefined;
}

/** A cell that was typed under earlier options. If the present ones would read it otherwise, they spell it anew. */
function respelled(spot: Spot, cell: unknown, isList: boolean): unknown {
  const { field, source } = spot;
  const stored = isBlank(cell, 0) || holdsSecret(field) ? undefined : valueIn(spot.read(cell));
  if (stored === undefined || isEqual(field, stored, valueIn(spot.readFrom(source, cell))))
    return cell;
  const spell = (part: RuntimeField, value: unknown): string =>
    spellingsOf(part, value, source.text as TextOptions)[0];
  const [owner, items] = childOf(field, stored) ?? [];
  if (!owner) return spell(field, stored);
  const part = isList && (owner.spec as ContainerSpec).partAt(0);
  if (!part || !isSimple(part)) return cell;
  return Object.freeze((items as unknown as unknown[]).map((item) => spell(part, item)));
}

/** The text at a spot, or one for each row of a list. */
export function shownAt(spot: Spot): string | readonly string[] {
  const { typed, field, original } = spot;
  const isSimpleNow = original != null && !childOf(field, original);
  const list = isSimpleNow && !typed?.hasEditsInside ? undefined : listAt(spot);
  if (typed?.cell === undefined || typed.hasEditsInside)
    return list ? Object.freeze(rowTexts(spot, list)) : originalText(spot);
  const cell = typed.source === spot.source ? typed.cell : respelled(spot, typed.cell, !!list);
  if (!list || typeof cell !== 'string') return cell as string | string[];
  return Object.freeze(cell ? [cell] : []);
}

/**
 * The text of a computed attribute of `holder`, or of a fallback, as it would be after the edits. While those are
 * refused, it is the one that the instance has.
 */
export function derivedText(holder: Spot, field: RuntimeField): string {
  const whole = holder
    .wholes()
    .find(({ type }) => type?.[LAYOUT].declared.get(field.name) === field);
  function textIn(instance: unknown): string {
    try {
      const stored = instance
        ? (field.held(instance as object) ?? storedFallback(field, instance as object))
        : undefined;
      return spellingsOf(field, stored, holder.source.text as TextOptions)[0];
    } catch (error) {
      if (error instanceof ValidationError) return '';
      throw error;
    }
  }
  if (!whole || (whole.child && !holder.typed?.hasEditsInside)) return textIn(whole?.child);
  const plan: Plan = whole.child && holder.isHeld && !isFixed(whole.child) ? [] : undefined;
  const result = settleWhole(plan, holder, whole, 1);
  if (result instanceof Refusal) return textIn(whole.child);
  try {
    return rehearse(() => {
      for (const write of plan ?? []) write.make(true);
      return textIn(result);
    });
  } catch (error) {
    if (error instanceof ValidationError) return textIn(whole.child);
    throw error;
  }
}
