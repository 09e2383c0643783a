// An edit form, merged into an instance: its cells are typed into a draft, which is then committed.

import { dig, holdsData, isPlainObject } from '../base/data.js';
import { INSTANCE_BRAND, LAYOUT, type Properties } from '../base/protocol.js';
import { keyText } from '../collection/item-key.js';
import { findTag } from '../composite/union-tag.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { placesOf } from '../instance/places.js';
import {
  gather,
  type Key,
  MAX_DEPTH,
  notAnObject,
  Refusal,
  refuseWith,
  tooDeep,
  unknownKey,
} from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { orThrow } from '../load/construct.js';
import { refuseOutside } from '../operation/merge.js';
import { isBlank } from '../text/blanks.js';
import { cellFor, groupCells, isKeyed, joinCells, splitKey } from '../text/cells.js';
import { tagInText } from '../text/choice.js';
import { entryCells } from '../text/dict.js';
import { cellsOf } from '../text/line-breaks.js';
import { nest, readTextOptions, textSource } from '../text/record.js';
import { rowsOf } from '../text/rows.js';
import { containerOf, modelOf, ownersOf, resolve } from '../value/parts.js';
import type { Source, TextOptions } from '../value/source.js';
import type { ContainerSpec, Place, RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { refusalAmong } from './changed.js';
import { enter, listAt, spotsOn } from './find-spot.js';
import { carryOut, type PlannedWrite } from './plan.js';
import { FORM, rootSpot, type Spot, type Whole } from './spot.js';
import { Typed } from './typed.js';
import { settleWhole } from './typed-writes.js';

/** Whether a cell has further cells under keys. */
function hasKeys(cell: unknown): cell is Properties {
  return isPlainObject(cell) || isKeyed(cell);
}

/** Enters the cells of one form. */
class Form {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  /** A model, a dict and a tuple take their cells key by key, and a list with a `key` row by row. Any other value is replaced. */
  #value(spot: Spot, given: unknown, depth: number, isRow = false): Refusal | undefined {
    if (depth >= MAX_DEPTH) return tooDeep();
    const cell = joinCells(given);
    const list = typeof cell === 'object' && cell ? listAt(spot) : undefined;
    if (list?.child && list.owner.options.key) return this.#rows(spot, list, given, depth);
    const tuple =
      hasKeys(cell) &&
      spot
        .wholes()
        .find(
          ({ owner, child }) =>
            child && containerOf(owner)?.isIndexed && !containerOf(owner)?.items,
        );
    if (tuple && !listAt(spot)) return this.#parts(spot, groupCells(cell, splitKey), depth);
    const wholes = hasKeys(cell) ? spot.wholes() : [];
    const dict = wholes.find(({ owner }) => containerOf(owner)?.entries);
    if (wholes.some(({ type }) => type))
      return this.#instance(spot, cell as Properties, depth, isRow);
    if (!dict) {
      enter(spot, typeof cell === 'string' && !spot.field.isMutable ? cell : given);
      return undefined;
    }
    return this.#parts(
      spot,
      entryCells((dict.owner.spec as ContainerSpec).partAt(''), cell as Properties),
      depth,
    );
  }

  /** The cells of a dict or a tuple. */
  #parts(spot: Spot, cells: Properties, depth: number): Refusal | undefined {
    const results = Object.entries(cells).map(([key, cell]): [Key, unknown] => {
      const part = spotsOn(spot, [key])?.[1];
      return [key, part ? this.#value(part, cell, depth + 1) : unknownKey()];
    });
    return refusalAmong(results);
  }

  /** The rows become those that were posted. One with the key of an item is merged into that. */
  #rows(spot: Spot, list: Whole, cell: unknown, depth: number): Refusal | undefined {
    const posted = rowsOf(cell, depth);
    if (posted instanceof Refusal) return posted;
    const { partAt, items } = list.owner.spec as ContainerSpec;
    const indexes = new Map(
      (list.child as unknown as unknown[]).map((item, index) => [items?.keyOf?.(item), index]),
    );
    indexes.delete(undefined);
    const rows = spot.rows(list, true);
    const filled = posted.map(([, one]) => one).filter((one) => !isBlank(one, depth));
    const results = filled.map((one, position): [Key, unknown] => {
      const key = this.#keyIn(partAt(0), list.owner.options.key as string, one);
      const index = indexes.get(key);
      indexes.delete(key);
      let from = position;
      while (index !== undefined && rows.occupantAt(from).index !== index) from++;
      if (index === undefined) rows.insert(position);
      else rows.move(from, position);
      return [position, this.#value(spot.item(list, position), one, depth + 1, true)];
    });
    while (rows.length > filled.length) rows.remove(rows.length - 1);
    return refusalAmong(results);
  }

  /** The key in the cells of a row, as `keyOf` of a list gives it. */
  #keyIn(part: RuntimeField, name: string, row: unknown): string | undefined {
    for (const owner of hasKeys(row) ? ownersOf(part) : []) {
      const field = modelOf(owner)?.[LAYOUT].byName.get(name);
      const text = field && tagInText(field, placesOf([field]), row as Properties, this.#source);
      const stored = field && text ? field.accept(text, this.#source, 1) : undefined;
      if (field && stored != null && !(stored instanceof Refusal)) return keyText(field, stored);
    }
    return undefined;
  }

  /** In a union, the cells may hold the tag of another option, which then takes them all. */
  #instance(spot: Spot, record: Properties, depth: number, isRow: boolean): Refusal | undefined {
    const tag = findTag(ownersOf(spot.field).filter(modelOf))?.field;
    const text = tag && tagInText(tag, placesOf([tag]), record, this.#source);
    const tagSpot = tag && text !== undefined ? spotsOn(spot, tag.path)?.at(-1) : undefined;
    if (tagSpot) enter(tagSpot, text);
    const wholes = spot.wholes().filter(({ type }) => type);
    const takesAll = ({ type }: Whole): boolean => {
      const { places } = (type as ModelType)[LAYOUT];
      return Object.keys(nest(record, places, this.#source)).every((key) => places.has(key));
    };
    const whole = (wholes.find(takesAll) ?? wholes[0]) as Whole;
    // A row is posted whole, so each of its boxes was on the form.
    const named = isRow ? [...(whole.type as ModelType)[LAYOUT].byName.keys()] : undefined;
    return this.attributes(spot, whole, record, depth, undefined, named);
  }

  attributes(
    spot: Spot,
    whole: Whole,
    record: object,
    depth: number,
    only?: readonly string[],
    named = only,
  ): Refusal | undefined {
    const { places, unknown, byName } = (whole.type as ModelType)[LAYOUT];
    const enterKey = (place: Place, path: string[], cell: unknown): Refusal | undefined => {
      const claim = place.get(path.at(-1) as string);
      if (claim instanceof Map) {
        if (hasKeys(cell)) return enterPlace(claim, path, cell);
        return isBlank(cell, 0) ? undefined : notAnObject();
      }
      if (claim?.computation) return undefined;
      if (only && !only.includes(claim?.name as string)) return refuseOutside();
      if (claim) return this.#value(spot.attribute(whole, claim), cell, depth + 1);
      if (unknown === 'keep') enter(spot.kept(whole, path), cell);
      return unknown === 'reject' ? unknownKey() : undefined;
    };
    const enterPlace = (place: Place, path: string[], cells: Properties): Refusal | undefined =>
      refusalAmong(
        Object.entries(cells).map(([key, cell]) => [key, enterKey(place, [...path, key], cell)]),
      );
    const document = nest(record, places, this.#source);
    if (document instanceof Refusal) return document;
    // A form leaves out a box that is not ticked, and a list of which nothing is chosen.
    for (const field of this.#source.form
      ? (named ?? []).flatMap((name) => byName.get(name) ?? [])
      : []) {
      if (dig(document, field.path) === undefined) empty(spot.attribute(whole, field));
    }
    return enterPlace(places, [], document);
  }
}

function empty(spot: Spot): void {
  const [, stored] = resolve(spot.field, spot.original);
  if (listAt(spot) && Array.isArray(stored)) enter(spot, []);
  else if (
    stored === true &&
    ownersOf(spot.field).some((owner) => cellFor(owner, undefined, FORM, 1) === false)
  )
    enter(spot, 'false');
}

/** Merges a record of text into an instance, inside a transaction. */
export function mergeText(
  instance: ModelInstance,
  record: unknown,
  options: TextOptions | undefined,
  only: readonly string[] | undefined,
): void {
  const type = instance.constructor as ModelType;
  const source = textSource(record, readTextOptions('mergePatch', options));
  if (!(holdsData(record) || isKeyed(record)) || INSTANCE_BRAND in record)
    throw toError(instance, refuseWith('type', 'expected a record of text', 'object'));
  linkInside(instance);
  const root = rootSpot(type, instance, new Typed(), { source, version: {} });
  const whole = root.wholes()[0] as Whole;
  const refusal = new Form(source).attributes(
    root,
    whole,
    cellsOf(record, source) as object,
    0,
    only,
  );
  const plan: PlannedWrite[] = [];
  const result = settleWhole(plan, root, whole, 0);
  orThrow(type, result instanceof Refusal ? gather(refusal, result) : refusal);
  carryOut(plan);
}
