// Making an instance of a derived model from one of its source, and the other way round.

import { LAYOUT } from '../base/protocol.js';
import { loading } from '../base/state.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import { KEPT, type Layout, type ModelInstance, type ModelType } from '../instance/layout.js';
import { unwrap } from '../interop/vue.js';
import { Refusal } from '../issue/refusal.js';
import type { ClassPlan } from '../load/class-plan.js';
import { assemble, refusalOf } from '../load/construct.js';
import { type Copies, copyAttribute, declarationOf } from '../load/copy-stored.js';
import type { Source } from '../value/source.js';
import type { IsDerived } from '../value/spec.js';

/** Key, on a derived class, of the model that it was derived from, and of those before that. */
export const SOURCES = Symbol.for('attrium.sources');

/** The models that a class stems from by `pick`, `omit` and `partial`, nearest first. */
export function sourcesOf(type: ModelType): readonly ModelType[] {
  return (type[SOURCES] as ModelType[] | undefined) ?? [];
}

/** Whether an instance is of a model that `type` stems from. */
export function isOfSource(type: ModelType, instance: ModelInstance): boolean {
  return sourcesOf(type).some((model) => instance instanceof model);
}

/** Whether a model has a field in common with an instance, and no objection to the rest of it. */
function isRelative({ byName, unknown = 'strip' }: Layout, input: ModelInstance): boolean {
  const { fields } = input[LAYOUT];
  const isShared = fields.some((other) => {
    const field = byName.get(other.name);
    return field && declarationOf(field) === declarationOf(other);
  });
  if (!isShared || (input[KEPT] as KeptKeys | undefined)?.values) return false;
  return unknown === 'strip' || fields.every(({ name }) => byName.has(name));
}

/**
 * An instance with copies of the attributes of `input` that its model has, or a `Refusal`; nothing
 * if `input` is no relative. Inside a value only an instance of a source counts as one, so that a
 * union of derived models tells their instances apart.
 */
export function loadRelative(
  plan: ClassPlan,
  input: ModelInstance,
  source: Source,
  depth: number,
  started: ModelInstance | undefined,
): unknown {
  const { type, layout } = plan;
  if (!isOfSource(type, input) && (depth || input instanceof type || !isRelative(layout, input))) {
    return undefined;
  }
  const original = unwrap(input);
  const known = loading.unbound;
  const copies: Copies = new Map();
  const values: unknown[] = [];
  for (const field of layout.storedFields) {
    const stored = copyAttribute(field, original, depth + 1, copies);
    values.push(stored);
    if (stored instanceof Refusal && stored.isFinal) return refusalOf(type, values, source);
  }
  const isDerived: IsDerived = ({ name }) => !original[LAYOUT].byName.has(name);
  return assemble({ plan, source, depth, known }, values, isDerived, started);
}
