// A place of a draft is read from two sides: what has been typed there, and the instance as it is now.

import { ownValue } from '../base/data.js';
import { pathText } from '../base/path.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { findTag, optionsTagged } from '../composite/union-tag.js';
import { toField } from '../field/to-field.js';
import { type Kept, keptAt } from '../instance/kept-edits.js';
import { KEPT, type ModelInstance, type ModelType } from '../instance/layout.js';
import type { Problem } from '../issue/refusal.js';
import { type Key, MAX_DEPTH, Refusal, refuseWith } from '../issue/refusal.js';
import { unknown } from '../kind/opaque.js';
import { copyAttribute } from '../load/copy-stored.js';
import { placesOfSecrets } from '../operation/merge-whole.js';
import { isBlank } from '../text/blanks.js';
import { cellFor } from '../text/cells.js';
import { isEqual } from '../value/compare.js';
import { childOf, containerOf, isNullable, modelOf, ownersOf } from '../value/parts.js';
import { holdsSecret } from '../value/secrecy.js';
import { READ_VALUES, type Source, sourceOf, VALUES } from '../value/source.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { storedFallback } from './plan.js';
import { type DraftRow, Rows } from './rows.js';
import { Typed } from './typed.js';

/** How typed text is read. */
export interface Reading {
  source: Source;
  /** Stays the same as long as neither the instance nor any typed list changes. */
  version: unknown;
}

/** A value as something with parts: an instance of `type`, or else a container of `owner`. */
export interface Whole {
  readonly owner: RuntimeField;
  readonly type: ModelType | undefined;
  /** The instance or container, if there is one already. */
  readonly child: Properties | undefined;
  /** The instance of another option of a union, whose attributes carry over. */
  readonly former?: ModelInstance | undefined;
}

/** Stands for a key that no field claims, and that its model keeps. */
const KEPT_TEXT = /* @__PURE__ */ unknown({ optional: true }) as unknown as RuntimeField;

/** One place of a draft: its field, the value that it would have without an edit, and what has been typed. */
export class Spot {
  readonly field: RuntimeField;
  readonly #reading: Reading;
  readonly #stored: unknown;
  /** The instance really has that value. A fallback or a default is only what it would read as. */
  readonly #isHeld: boolean;
  /** Gives what has been typed. With `true`, it makes room for that. */
  readonly #typed: (make: boolean) => Typed | undefined;

  constructor(
    field: RuntimeField,
    reading: Reading,
    stored: unknown,
    isHeld: boolean,
    typed: (make: boolean) => Typed | undefined,
  ) {
    this.field = field;
    this.#reading = reading;
    this.#stored = stored instanceof Refusal ? undefined : stored;
    this.#isHeld = isHeld;
    this.#typed = typed;
  }

  get source(): Source {
    return this.#reading.source;
  }

  get typed(): Typed | undefined {
    return this.#typed(false);
  }

  /** What has been typed, to add to it. */
  edit(): Typed {
    return this.#typed(true) as Typed;
  }

  /** The stored form without an edit. */
  get original(): unknown {
    return this.#stored;
  }

  /** The stored form that the parts are edits of. */
  get base(): unknown {
    const cell = this.typed?.cell;
    const stored = cell === undefined ? this.#stored : this.read(cell);
    return stored instanceof Refusal ? undefined : stored;
  }

  get readsAsFallback(): boolean {
    return !!this.field.options.fallback && !this.#isHeld;
  }

  /** Whether the instance has `original`. */
  get wasHeld(): boolean {
    return this.#isHeld;
  }

  /** Whether the instance has `base`, so that writes can go into it. */
  get isHeld(): boolean {
    return this.#isHeld && this.typed?.cell === undefined;
  }

  /** The stored form of the cell that was typed, or a `Refusal`. A blank clears the value. */
  read(cell: unknown): unknown {
    const earlier = this.typed?.source ?? this.source;
    const stored = this.readFrom(earlier, cell);
    // Text that had no meaning under the options that it was typed with may have one now.
    const wasUnreadable =
      earlier !== this.source && stored instanceof Refusal && stored.problems.some(isOfForm);
    return wasUnreadable ? this.readFrom(this.source, cell) : stored;
  }

  /** The same under the options of a source. */
  readFrom(source: Source, cell: unknown): unknown {
    const { field } = this;
    const accept = (given: unknown): unknown =>
      field.accept(cellFor(field, given, source, 1), source, 1);
    const isList = ownersOf(field).some((owner) => containerOf(owner)?.items);
    const isEmptied = isList && Array.isArray(cell) && !cell.length;
    if (!isEmptied && !isBlank(cell, 0)) return this.#keepingSecrets(cell, accept(cell));
    // Blank parts may be just what the value has.
    const parts = typeof cell === 'object' && !isEmptied ? accept(cell) : undefined;
    if (parts !== undefined && !(parts instanceof Refusal) && isEqual(field, parts, this.#stored))
      return parts;
    // What only reads as its fallback has no value to clear.
    if (!isEmptied && this.readsAsFallback) return undefined;
    const loss = typeof cell === 'object' && this.#keepingSecrets(cell, undefined);
    if (loss) return loss;
    if (!isEmptied && isNullable(field)) return field.accept(null, READ_VALUES, 1);
    const unticked = cellFor(field, undefined, FORM, 1);
    if (isEmptied || Array.isArray(unticked)) return field.accept([], READ_VALUES, 1);
    return unticked === false && !field.options.optional ? accept('false') : accept('');
  }

  /**
   * `result`, or a refusal if it would lose a secret. A blank cell means that a secret stays, but
   * in a value that is replaced whole it is not known which secret the blank stands for.
   */
  #keepingSecrets(cell: unknown, result: unknown): unknown {
    const { field } = this;
    if (result instanceof Refusal || !field.isMutable || !holdsSecret(field) || !hasBlank(cell, 0))
      return result;
    if (placesOfSecrets(field, result).size >= placesOfSecrets(field, this.#stored).size)
      return result;
    return refuseWith(
      'secret',
      'would lose a secret that was left blank: give it again, or give the list a key',
      'blank',
    );
  }

  /** What a value could be, given what has been typed inside it: the likeliest first. */
  wholes(): Whole[] {
    const [held, child] = childOf(this.field, this.base) ?? [];
    const former = held && !containerOf(held) ? (child as ModelInstance) : undefined;
    const owners = ownersOf(this.field).filter((owner) => modelOf(owner) ?? containerOf(owner));
    const current = former
      ? (owners.find((owner) => modelOf(owner) === former.constructor) ??
        owners.find((owner) => modelOf(owner) && former instanceof (modelOf(owner) as ModelType)))
      : held;
    const wholeOf = (owner: RuntimeField): Whole =>
      owner === current
        ? { owner, type: former?.constructor as ModelType | undefined, child }
        : { owner, type: modelOf(owner) as ModelType | undefined, child: undefined, former };
    const others = owners.filter((owner) => owner !== current);
    const all = current ? [current, ...others] : others;
    const tagged = all.length > 1 ? this.#tagged(all, current) : undefined;
    if (tagged) return tagged.map(wholeOf);
    const keys = [...(this.typed?.parts ?? [])]
      .filter(([, part]) => part.isFilled)
      .map(([key]) => key);
    const takesAll = ({ type, owner }: Whole): boolean =>
      keys.every((key) =>
        type
          ? fieldsByPath(type).has(key as string) ||
            (type[LAYOUT].unknown === 'keep' && typeof key === 'string')
          : typeof key === keyTypeOf(owner),
      );
    const wholes = all.map(wholeOf);
    const fitting = wholes.filter(takesAll);
    if (!fitting.length) return wholes.slice(0, 1);
    // A slip in typing must not turn the value into another option, which would lack all that was not typed.
    return fitting[0]?.child ? fitting.slice(0, 1) : fitting;
  }

  /** The options that the tag of a union allows, as it was typed or else as it is. */
  #tagged(owners: RuntimeField[], current: RuntimeField | undefined): RuntimeField[] | undefined {
    const tag = findTag(owners);
    if (
      !tag ||
      tag.fieldsByOption.filter((fields) => fields.length).length + tag.untagged.length < 2
    )
      return undefined;
    const text = this.typed?.parts.get(pathText(tag.field.path))?.cell;
    if (text === undefined) return current && tag.fieldsByOption[0]?.length ? [current] : undefined;
    const named = optionsTagged(tag, text, this.source);
    const options = named.length ? named : tag.untagged;
    return options.length
      ? options.map((option) => owners[option] as RuntimeField)
      : owners.slice(0, 1);
  }

  #part(
    field: RuntimeField,
    stored: unknown,
    isHeld: boolean,
    keyOf: (make: boolean) => Key | DraftRow | undefined,
  ): Spot {
    return new Spot(field, this.#reading, stored, isHeld, (make) => {
      const parts = this.#typed(make)?.parts;
      const key = keyOf(make);
      if (!parts || key === undefined) return undefined;
      // What was typed for a secret must not show in another option of a union.
      const known = parts.get(key);
      if (known && !(known.isSecret && !holdsSecret(field))) return known;
      if (!make) return undefined;
      const typed = Object.assign(new Typed(), { isSecret: holdsSecret(field) });
      parts.set(key, typed);
      return typed;
    });
  }

  /** What a new instance has for an attribute that nobody has typed. */
  #preset({ former }: Whole, field: RuntimeField): unknown {
    const other = former?.[LAYOUT].byName.get(field.name);
    const carried =
      former && other?.held(former) !== undefined
        ? copyAttribute(field, former, 1, new Map())
        : undefined;
    if (carried !== undefined && !(carried instanceof Refusal)) return carried;
    if (!field.makeDefault) return undefined;
    const { defaults } = this.edit();
    if (!defaults.has(field)) defaults.set(field, field.accept(undefined, VALUES, 1));
    return defaults.get(field);
  }

  attribute(whole: Whole, field: RuntimeField): Spot {
    const { child } = whole;
    const key = (): string => pathText(field.path);
    if (field.computation) return this.#part(field, undefined, false, key);
    if (!child) return this.#part(field, this.#preset(whole, field), false, key);
    const held = field.held(child);
    if (held !== undefined || !field.options.fallback)
      return this.#part(field, held, this.isHeld, key);
    return this.#part(field, storedFallback(field, child), false, key);
  }

  kept({ child }: Whole, path: readonly string[]): Spot {
    const stored = child && keptAt(child[KEPT] as Kept, path);
    return this.#part(KEPT_TEXT, stored, false, () => pathText(path));
  }

  /** A part of a dict or a tuple. */
  entry({ owner, child }: Whole, key: Key): Spot {
    const stored = child && ownValue(child, key);
    return this.#part((owner.spec as ContainerSpec).partAt(key), stored, this.isHeld, () => key);
  }

  /**
   * The rows of a list. Pass `make` to change them: without it, the draft may not keep the result.
   */
  rows({ owner, child }: Whole, make = false): Rows {
    const typed = this.#typed(make);
    if (typed && make) typed.rows ??= new Rows();
    return (typed?.rows ?? new Rows()).over(owner, (child ?? []) as never, this.#reading.version);
  }

  item(whole: Whole, position: number): Spot {
    const { row, index } = this.rows(whole).occupantAt(position);
    const stored = index === undefined ? undefined : whole.child?.[index];
    let known = row;
    return this.#part(
      (whole.owner.spec as ContainerSpec).partAt(0),
      stored,
      this.isHeld,
      (make) => {
        if (make) known ??= this.rows(whole, true).rowAt(position);
        return known;
      },
    );
  }
}

/** Whether a problem is with how a value is written, and not with the value. */
function isOfForm({ code, limit }: Problem): boolean {
  return (
    ['type', 'format', 'decimal', 'dateOrder'].includes(code) &&
    limit !== 'scale' &&
    limit !== 'precision'
  );
}

function hasBlank(cell: unknown, depth: number): boolean {
  if (typeof cell !== 'object' || !cell || depth > MAX_DEPTH) return cell === '';
  return Object.values(cell).some((one) => hasBlank(one, depth + 1));
}

/** The type of the keys under which the parts of a container are typed. */
function keyTypeOf(owner: RuntimeField): string {
  const { items, isIndexed } = owner.spec as ContainerSpec;
  if (items) return 'object';
  return isIndexed ? 'number' : 'string';
}

/**
 * The source with which to ask a field what a missing key means in a form, such as an unticked box.
 */
export const FORM = /* @__PURE__ */ sourceOf('text', {}, true);

const pathTables = /* @__PURE__ */ new WeakMap<object, Map<string, RuntimeField>>();

/** The fields of a model by their JSON paths as text. */
export function fieldsByPath(type: ModelType): ReadonlyMap<string, RuntimeField> {
  const { declared } = type[LAYOUT];
  const table =
    pathTables.get(declared) ??
    new Map([...declared.values()].map((field) => [pathText(field.path), field]));
  pathTables.set(declared, table);
  return table;
}

/** The spot of a whole instance, or of a new one of a class. */
export function rootSpot(
  type: ModelType,
  instance: object | undefined,
  typed: Typed,
  reading: Reading,
): Spot {
  const field = rootFields.get(type) ?? toField('draft', type);
  rootFields.set(type, field);
  return new Spot(field, reading, instance, true, () => typed);
}

const rootFields = /* @__PURE__ */ new WeakMap<object, RuntimeField>();
