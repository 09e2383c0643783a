// From the name of an input to its place in a draft.

import { LAYOUT } from '../base/protocol.js';
import type { ModelType } from '../instance/layout.js';
import { type Key, MAX_DEPTH, Refusal } from '../issue/refusal.js';
import { cellFor } from '../text/cells.js';
import { withLineFeeds } from '../text/line-breaks.js';
import { spellingsOf } from '../text/spell.js';
import { childOf, containerOf, modelOf, ownersOf } from '../value/parts.js';
import type { TextOptions } from '../value/source.js';
import type { ContainerSpec, Place, RuntimeField } from '../value/spec.js';
import { hasSameItems } from './plan.js';
import { FORM, type Spot, type Whole } from './spot.js';

/** The part of a whole that a path starts with, and the rest of the path. */
function partOf(
  spot: Spot,
  whole: Whole,
  path: readonly Key[],
): [Spot, readonly Key[]] | undefined {
  const [key, ...rest] = path as [Key, ...Key[]];
  const container = containerOf(whole.owner);
  if (container?.entries) {
    const stored = container.entries.acceptKey(`${key}`);
    return [spot.entry(whole, stored instanceof Refusal ? `${key}` : stored), rest];
  }
  if (container) {
    const index = /^\d+$/.test(`${key}`) ? +key : Infinity;
    if (index >= (container.items ? spot.rows(whole) : container.parts()).length) return undefined;
    return [container.items ? spot.item(whole, index) : spot.entry(whole, index), rest];
  }
  const { places, unknown } = (whole.type as ModelType)[LAYOUT];
  let claim: Place | RuntimeField | undefined = places;
  let length = 0;
  while (claim instanceof Map && length < path.length) claim = claim.get(`${path[length++]}`);
  if (claim instanceof Map) return undefined;
  if (claim) return [spot.attribute(whole, claim), path.slice(length)];
  return unknown === 'keep' && length === path.length
    ? [spot.kept(whole, path.map(String)), []]
    : undefined;
}

/** The spots from the root down to a path, which is the last; nothing if there is no such place. */
export function spotsOn(spot: Spot, path: readonly Key[]): Spot[] | undefined {
  if (!path.length) return [spot];
  if (path.length > MAX_DEPTH || spot.field.computation) return undefined;
  // An input may belong to an option of a union that is not chosen yet.
  const others = (): Whole[] =>
    ownersOf(spot.field).flatMap((owner) =>
      (modelOf(owner) ?? containerOf(owner))
        ? { owner, type: modelOf(owner) as ModelType | undefined, child: undefined }
        : [],
    );
  for (const wholes of [() => spot.wholes(), others]) {
    for (const whole of wholes()) {
      const part = partOf(spot, whole, path);
      const below = part && spotsOn(...part);
      if (below) return [spot, ...below];
    }
  }
  return undefined;
}

/** The list that a spot is, if it is one. */
export function listAt(spot: Spot): Whole | undefined {
  return spot.wholes().find(({ owner }) => containerOf(owner)?.items);
}

/** The text that a value without parts shows before it is edited. */
export function originalText(spot: Spot): string {
  const { field, original, source } = spot;
  if (
    original === undefined &&
    cellFor(field, undefined, FORM, 1) === false &&
    !field.absence.allowsBlank
  )
    return 'false';
  return childOf(field, original)
    ? ''
    : spellingsOf(field, original, source.text as TextOptions)[0];
}

/** Whether a cell says just what a spot has showed, so that it is no edit. */
function isAsShown(spot: Spot, cell: unknown): boolean {
  const [owner, child] = childOf(spot.field, spot.original) ?? [];
  if (!owner || !child)
    return typeof cell === 'string' && withLineFeeds(cell) === withLineFeeds(originalText(spot));
  if (!containerOf(owner)?.items || !Array.isArray(cell)) return false;
  const part = (owner.spec as ContainerSpec).partAt(0);
  const options = spot.source.text as TextOptions;
  const texts = (child as unknown as unknown[]).map(
    (item) => childOf(part, item) ?? spellingsOf(part, item, options)[0],
  );
  return hasSameItems(texts, cell);
}

/** Enters a cell for the whole value of a spot. */
export function enter(spot: Spot, cell: unknown): void {
  const typed = spot.edit();
  typed.cell = isAsShown(spot, cell) ? undefined : cell;
  typed.source = spot.source;
  typed.isTouched = true;
  typed.parts.clear();
  typed.rows = undefined;
}
