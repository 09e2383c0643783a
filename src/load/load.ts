// The general way from input to instance. Generated loaders hand it all that is unusual.
import { dig, holdsData, take } from '../base/data.js';
import { LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import { loading, noteHandedIn } from '../base/state.js';
import { unwrap } from '../base/vue.js';
import { cellFor, isKeyed } from '../field/cells.js';
import { asDoubles } from '../field/inexact-numbers.js';
import { acceptJson } from '../field/json-text.js';
import type { RuntimeField } from '../field/kind.js';
import type { Source } from '../field/source.js';
import { LOAD_RELATIVE } from '../field/symbols.js';
import { holdsSecret, pathIn } from '../field/traits.js';
import { deriveFollowers } from '../instance/followers.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import { INSTANCE_BRAND, type Instance, KEPT, type ModelType } from '../instance/layout.js';
import { gather, MAX_DEPTH, Refusal, refuse, refuseWith, tooDeep } from '../issue/refusal.js';
import { checkPartly } from '../write/verify.js';
import type { ClassPlan } from './class-plan.js';
import { type Construction, construct } from './construct.js';
import { nest } from './text-record.js';

function valueFor(field: RuntimeField, record: Properties, source: Source, depth: number): unknown {
  const value = source.json ? dig(record, field.path) : take(record, field.name);
  return source.text ? cellFor(field, value, source, depth) : value;
}

/** Every problem among the results for a model's fields, followed by `others`. */
export function refusalOf(
  type: ModelType,
  values: unknown[],
  source: Source,
  others?: Refusal,
): Refusal | undefined {
  let all: Refusal | undefined;
  type[LAYOUT].fields.forEach((field, index) => {
    const value = values[index];
    if (value instanceof Refusal) all = gather(all, value, ...pathIn(field, source));
  });
  if (others) all = gather(all, others);
  if (all) checkPartly(type, values, source, all);
  return all;
}

/**
 * Accepts the fields of a record from where `values`, the results so far, ends. Then makes the
 * instance, or fills `started`.
 */
export function loadFields(
  construction: Construction,
  record: Properties,
  values: unknown[],
  started: Instance | undefined,
): unknown {
  const { plan, source, depth } = construction;
  const { layout } = plan;
  const { fields } = layout;
  const readsByName = plan.readsByName && !source.text;
  const ownFields = (record as Partial<Instance>)[LAYOUT]?.byName;
  for (let index = values.length; index < fields.length; index++) {
    const last = index > 0 && values[index - 1];
    if (last instanceof Refusal && last.isFinal) break;
    const field = fields[index] as RuntimeField;
    // From another instance a simple value comes as it is stored: not converted again, no digit lost.
    const isStored = ownFields?.get(field.name) === field && !field.isMutable;
    if (isStored) values.push(field.held(record));
    else {
      const input = readsByName ? record[field.name] : valueFor(field, record, source, depth + 1);
      values.push(field.accept(input, source, depth + 1));
    }
  }
  if (!source.json && layout.hasFollowers) {
    deriveFollowers(layout, values, ({ name }) => take(record, name) === undefined);
  }
  const others = (source.json ? layout.readOtherJsonKeys : layout.readOtherNames)?.(record, depth);
  const inexact = source.shape === 'inexact' && asDoubles((others as KeptKeys)?.values, source);
  const refusal = inexact instanceof Refusal ? inexact : others;
  if (refusal instanceof Refusal) return refusalOf(plan.type, values, source, refusal);
  if (values.some((value) => value instanceof Refusal)) return refusalOf(plan.type, values, source);
  if (others) values.push(others);
  return construct(construction, values, started);
}

/** As a field, a model holds an instance of its class as it is. */
function handIn(type: ModelType, instance: Instance): unknown {
  const name = nameOf(type);
  if (!(instance instanceof type))
    return refuse('type', `an instance of ${name}, or its data`, instance, name);
  const target = unwrap(instance);
  noteHandedIn(target);
  return target;
}

/** The record from which to read the fields, or a `Refusal`. */
export function recordOf(
  { layout, flatKeys }: ClassPlan,
  input: Properties,
  source: Source,
): unknown {
  const brand = input[INSTANCE_BRAND];
  if (brand === undefined || !input[LAYOUT]) {
    if (!brand)
      return source.text && flatKeys(input, source)?.length !== 0
        ? nest(input, layout.places, source)
        : input;
    const advice = 'a spread of an instance has none of its values: use copy(instance, patch)';
    return refuseWith('type', advice);
  }
  if (source.json) return (input as Instance)[LAYOUT].toJson(input, 0);
  if (!(input[KEPT] as KeptKeys | undefined)?.values) return input;
  return refuseWith('unknown', 'new would drop the keys that it kept: use copy or parse');
}

function loadCell(plan: ClassPlan, text: string, source: Source, depth: number): unknown {
  return acceptJson(text, source, (data, from) => {
    const run = (): unknown => load(plan, data, from, depth);
    return from.attempts ? from.attempts.once(plan.type, data, from, run) : run();
  });
}

/** Turns any input into an instance or a `Refusal`. `started` is one whose constructor is running. */
export function load(
  plan: ClassPlan,
  input: unknown,
  source: Source,
  depth: number,
  started?: Instance,
): unknown {
  if (source.text && depth && typeof input === 'string')
    return loadCell(plan, input, source, depth);
  if (!holdsData(input) && !(source.text && isKeyed(input))) {
    // Text in place of a model with a secret is often that model's JSON, not yet parsed.
    // For a derived model it may be that of the source, with the values that are left out.
    if (plan.type.prototype[LOAD_RELATIVE] || plan.layout.fields.some(holdsSecret)) {
      return refuseWith('type', 'expected an object of values', 'object');
    }
    return refuse('type', 'an object of values', input, 'object');
  }
  if (depth >= MAX_DEPTH) return tooDeep();
  if (input[INSTANCE_BRAND] !== undefined && input[LAYOUT]) {
    const loadRelative = plan.type.prototype[LOAD_RELATIVE] ?? input[LOAD_RELATIVE];
    const copied = loadRelative?.(plan, input, source, depth, started);
    if (copied || depth) return copied ?? handIn(plan.type, input as Instance);
  }
  const record = recordOf(plan, input, source);
  if (record instanceof Refusal) return record;
  const construction = { plan, source, depth, known: loading.knownInstances };
  return loadFields(construction, record as Properties, [], started);
}
