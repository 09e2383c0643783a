import { put, take } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { loadersOf } from '../codegen/loaders.js';
import { forEachKeptChange, type Kept, keptValue } from '../instance/kept-edits.js';
import { KEPT, layoutOf, type ModelInstance, type ModelType } from '../instance/layout.js';
import { gather, type Key, Refusal, refuseWith } from '../issue/refusal.js';
import { deeper, toError } from '../issue/validation-error.js';
import type { AnyModel } from '../model/types.js';
import { cellFor } from '../text/cells.js';
import { cellsOf } from '../text/line-breaks.js';
import { readTextOptions, textSource } from '../text/record.js';
import { spellingsOf } from '../text/spell.js';
import { areEqualInstances, isEqual } from '../value/compare.js';
import { childOf, containerOf, forEachPart, resolve } from '../value/parts.js';
import { underAttribute } from '../value/secrecy.js';
import type { Source, TextOptions } from '../value/source.js';
import type { ContainerSpec, Place, RuntimeField } from '../value/spec.js';
import { alikeChildren } from './state.js';

/** The cells of one instance. */
class Cells {
  readonly record: Record<string, string> = {};
  readonly #source: Source;
  #count = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  #add(name: string, text: string): void {
    put(this.record, name, text);
    this.#count++;
  }

  /** The first of some texts that a field reads back as `stored`. */
  #choose(field: RuntimeField, stored: unknown, texts: readonly string[]): string | undefined {
    const source = this.#source;
    return texts.find((text) => {
      const again = field.accept(cellFor(field, text, source, 1), source, 1);
      return !(again instanceof Refusal) && isEqual(field, stored, again);
    });
  }

  #value(name: string, field: RuntimeField, stored: unknown, depth: number): void {
    const options = this.#source.text as TextOptions;
    const [owner, child] = childOf(field, stored) ?? [];
    if (!owner || !child) {
      const texts = spellingsOf(field, stored, options);
      this.#add(
        name,
        texts.length > 1 ? (this.#choose(field, stored, texts) ?? texts[0]) : texts[0],
      );
      return;
    }
    const container = containerOf(owner);
    const next = deeper(depth, child);
    const count = this.#count;
    if (!container) this.instance(`${name}.`, child as ModelInstance, next);
    else if (!this.#joined(name, field, stored)) {
      forEachPart(child, owner, (part, item, key) =>
        this.#value(name + stepFor(key), part, item, next),
      );
    }
    if (this.#count === count) {
      const empty = container?.isIndexed ? '[]' : '{}';
      this.#add(name, this.#choose(field, stored, ['', empty]) ?? empty);
    }
  }

  /** Writes a list with a `separator` into one cell, if that reads back. */
  #joined(name: string, field: RuntimeField, stored: unknown): boolean {
    const [owner, items] = resolve(field, stored);
    const { separator } = owner.options;
    if (typeof separator !== 'string') return false;
    const part = (owner.spec as ContainerSpec).partAt(0);
    const texts = (items as unknown[]).map(
      (item) => spellingsOf(part, item, this.#source.text as TextOptions)[0],
    );
    const text = this.#choose(field, stored, [texts.join(separator)]);
    if (text !== undefined) this.#add(name, text);
    return text !== undefined;
  }

  #kept(prefix: string, place: Place, kept: Kept): void {
    for (const key of kept?.keys ?? []) {
      const claim = place.get(key);
      const value = keptValue(kept, key);
      if (claim instanceof Map) this.#kept(`${prefix}${key}.`, claim, kept?.inner(key));
      else if (!claim && value !== undefined) this.#add(prefix + key, `${value}`);
    }
  }

  instance(prefix: string, instance: ModelInstance, depth: number): void {
    const { fields, places } = instance[LAYOUT];
    for (const field of fields) {
      const name = prefix + field.path.join('.');
      underAttribute(field.name, () => this.#value(name, field, field.held(instance), depth));
    }
    this.#kept(prefix, places, instance[KEPT] as Kept);
  }
}

function stepFor(key: Key): string {
  return typeof key === 'string' && /^[^.[\]]+$/.test(key) ? `.${key}` : `[${key}]`;
}

/** The JSON path of the first value of `left` that `right` does not have alike. */
function firstDifference(
  owner: RuntimeField | undefined,
  left: Properties,
  right: Properties,
): Key[] {
  const container = containerOf(owner);
  let found: Key[] | undefined;
  forEachPart(left, owner, (part, stored, key) => {
    const other = container ? take(right, `${key}`) : part.held(right);
    if (found || isEqual(part, stored, other)) return;
    if (part.slot === KEPT) {
      forEachKeptChange(
        (left as ModelInstance)[LAYOUT].places,
        stored as Kept,
        other as Kept,
        (path) => {
          found ??= path;
        },
      );
      return;
    }
    const alike = alikeChildren(part, stored, other);
    found = [...(container ? [key] : part.path), ...(alike ? firstDifference(...alike) : [])];
  });
  return found ?? [];
}

/**
 * An instance as a flat record of text, with keys such as `'lines[0].count'`: what fills a form, and
 * what `parseText` reads back with the same options.
 *
 * @example
 * a.toText(line, { decimal: ',' }); // { product: 'Tea', price: '1,125' }
 * @throws ValidationError at a value that no text gives back, such as an empty string or a secret without a cipher.
 */
export function toText(instance: AnyModel, options?: TextOptions): Record<string, string> {
  layoutOf('toText', instance);
  const target = instance as unknown as ModelInstance;
  const type = target.constructor as ModelType;
  const source = textSource({}, readTextOptions('toText', options));
  const cells = new Cells(source);
  cells.instance('', target, 1);
  // Only reading it tells for sure: a blank may become a default, and another option of a union may take a text.
  const again = loadersOf(type).text(cellsOf(cells.record, source), source, 0);
  if (!(again instanceof Refusal) && areEqualInstances(target, again as object))
    return cells.record;
  const path =
    again instanceof Refusal
      ? (again.problems[0]?.path ?? [])
      : firstDifference(undefined, target, again as Properties);
  const refusal = refuseWith(
    'format',
    'has no text form: parseText would not give this value back',
    'text',
  );
  throw toError(target, gather(undefined, refusal, ...path));
}
