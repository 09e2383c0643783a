// Input that an option with a secret has refused must not end up, in clear, in a later option that
// takes any data: `json`, `unknown`, a schema, a dict or the kept keys of a model.

import { dig, isRecord } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { MAX_DEPTH, Refusal } from '../issue/refusal.js';
import { acceptJson } from '../json/read.js';
import { forEachPart, pathIn, resolve } from '../value/parts.js';
import { holdsSecret, textsIn } from '../value/secrecy.js';
import type { Source } from '../value/source.js';
import type { RuntimeField, Spec } from '../value/spec.js';
import { isMismatch, mayTakeRecord } from './union-tag.js';

/** The record or array that a value is the JSON text of, or else the value. */
export function asData(value: unknown): unknown {
  const data =
    typeof value === 'string' && /^\s*[[{]/.test(value)
      ? acceptJson(value, {}, (json) => json)
      : value;
  return data instanceof Refusal ? value : data;
}

/** The parts of `input` that stand where `option` has a secret. */
function meantAsSecret(option: RuntimeField, input: unknown, source: Source): unknown[] {
  const found: unknown[] = [];
  const seen = new Map<unknown, Set<Spec>>();

  /** Under the name of an attribute any value counts, and elsewhere one of the secret's type. */
  function visit(field: RuntimeField, given: unknown, isNamed: boolean): void {
    const { spec } = field;
    const specs = seen.get(given) ?? new Set();
    if (given == null || specs.has(spec) || !holdsSecret(field)) return;
    if (spec.sort !== 'leaf') seen.set(given, specs.add(spec));
    const data = asData(given);
    if (data !== given) found.push(given);
    if (spec.sort === 'leaf') {
      const result = isNamed || data !== given || field.accept(given, source, 1);
      if (!(result instanceof Refusal && isMismatch(result))) found.push(data);
    } else if (spec.sort === 'model') {
      if (!isRecord(data) || LAYOUT in data) return;
      for (const part of spec.parts()) queue.push([part, dig(data, pathIn(part, source)), true]);
    } else if (spec.sort === 'choice')
      for (const part of spec.parts()) queue.push([part, given, isNamed]);
    else if (typeof data === 'object' && spec.type?.test(data as never)) {
      for (const [key, item] of Object.entries(data as object)) {
        const part = spec.partAt(spec.isIndexed ? +key : key);
        if (part) queue.push([part, item, isNamed]);
      }
    }
  }

  const queue: Parameters<typeof visit>[] = [[option, input, false]];
  for (const step of queue) visit(...step);
  return found;
}

/** The parts of a stored value that were taken as data of any shape, and are shown as they came. */
function heldAsAnyData(option: RuntimeField, stored: unknown): unknown[] {
  const found: unknown[] = [];

  function visit(declared: RuntimeField, held: unknown, isInDict: boolean, depth: number): void {
    const [field, value] = resolve(declared, held);
    const { spec } = field;
    if (value == null || depth > MAX_DEPTH) return;
    if (spec.sort !== 'leaf') {
      const isLoose = spec.sort === 'container' && (isInDict || !spec.isIndexed);
      forEachPart(value, field, (part, item) => visit(part, item, isLoose, depth + 1));
    } else if (!field.sensitive && (isInDict || mayTakeRecord(field))) {
      found.push(field.toJson(value, 0));
    }
  }

  visit(option, stored, false, 0);
  return found;
}

/** Which of the `earlier` options has a secret that would show if `option` kept `stored`, or -1. */
export function findExposed(
  earlier: readonly RuntimeField[],
  option: RuntimeField,
  stored: unknown,
  input: unknown,
  source: Source,
): number {
  let shown: Set<string> | undefined;
  return earlier.findIndex((other) => {
    if (!holdsSecret(other)) return false;
    shown ??= textsIn(heldAsAnyData(option, stored));
    const meant = shown.size ? textsIn(meantAsSecret(other, input, source)) : [];
    return [...meant].some((text) => shown?.has(text));
  });
}
