// The general way from input to instance. Generated loaders hand it all that is unusual.

import { dig, holdsData, take } from '../base/data.js';
import { INSTANCE_BRAND, LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import { KEPT, type ModelInstance, type ModelType } from '../instance/layout.js';
import { unwrap } from '../interop/vue.js';
import { MAX_DEPTH, Refusal, refuse, refuseWith, tooDeep } from '../issue/refusal.js';
import { asDoubles } from '../json/inexact-numbers.js';
import { acceptJson } from '../json/read.js';
import { cellFor, isKeyed } from '../text/cells.js';
import { nest } from '../text/record.js';
import { refuseRecord } from '../value/secrecy.js';
import type { Source } from '../value/source.js';
import type { IsDerived, RuntimeField } from '../value/spec.js';
import { LOAD_RELATIVE } from '../value/symbols.js';
import { noteHandedIn } from '../write/bind.js';
import type { ClassPlan } from './class-plan.js';
import { assemble, type Construction } from './construct.js';

function valueFor(field: RuntimeField, record: Properties, source: Source, depth: number): unknown {
  const value = source.json ? dig(record, field.path) : take(record, field.name);
  return source.text ? cellFor(field, value, source, depth) : value;
}

/**
 * Accepts the fields of a record from the index `start` on, into `values`. Then makes the instance,
 * or fills `started`.
 */
function loadFields(
  construction: Construction,
  record: Properties,
  values: unknown[],
  start: number,
  started: ModelInstance | undefined,
): unknown {
  const { plan, source, depth } = construction;
  const { layout } = plan;
  const { fields } = layout;
  const ownFields = source.json ? undefined : (record as Partial<ModelInstance>)[LAYOUT]?.byName;
  const keys = source.shape === 'json' ? plan.plainKeys : undefined;
  for (let index = start; index < fields.length; index++) {
    const field = fields[index] as RuntimeField;
    const key = keys?.[index];
    // From another instance a simple value comes as it is stored: not converted again, no digit lost.
    const value =
      ownFields?.get(field.name) === field && !field.isMutable
        ? field.held(record)
        : field.accept(
            key ? record[key] : valueFor(field, record, source, depth + 1),
            source,
            depth + 1,
          );
    values[index] = value;
    if (value instanceof Refusal && value.isFinal) break;
  }
  const others = (source.json ? layout.readOtherJsonKeys : layout.readOtherNames)?.(record, depth);
  const inexact = source.shape === 'inexact' && asDoubles((others as KeptKeys)?.values, source);
  const isDerived: IsDerived | undefined = source.json
    ? undefined
    : ({ name }) => take(record, name) === undefined;
  return assemble(
    construction,
    values,
    isDerived,
    started,
    inexact instanceof Refusal ? inexact : others,
  );
}

/** As a field, a model holds an instance of its class as it is. */
function handIn(type: ModelType, instance: ModelInstance): unknown {
  const name = nameOf(type);
  if (!(instance instanceof type))
    return refuse('type', `an instance of ${name}, or its data`, instance, name);
  const target = unwrap(instance);
  noteHandedIn(target);
  return target;
}

/** The record from which to read the fields, or a `Refusal`. */
function recordOf({ layout, flatKeys }: ClassPlan, input: Properties, source: Source): unknown {
  const brand = input[INSTANCE_BRAND];
  if (brand === undefined || !input[LAYOUT]) {
    if (!brand)
      return source.text && flatKeys(input, source)?.length !== 0
        ? nest(input, layout.places, source)
        : input;
    const advice = 'a spread of an instance has none of its values: spread valuesOf(instance)';
    return refuseWith('type', advice);
  }
  if (source.json) return (input as ModelInstance)[LAYOUT].toJson(input, 0);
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
  started?: ModelInstance,
): unknown {
  if (source.text && depth && typeof input === 'string')
    return loadCell(plan, input, source, depth);
  if (!holdsData(input) && !(source.text && isKeyed(input))) {
    return refuseRecord(plan.type, 'an object of values', input);
  }
  if (depth >= MAX_DEPTH) return tooDeep();
  if (input[INSTANCE_BRAND] !== undefined && input[LAYOUT]) {
    const loadRelative = plan.type.prototype[LOAD_RELATIVE] ?? input[LOAD_RELATIVE];
    const copied = loadRelative?.(plan, input, source, depth, started);
    if (copied || depth) return copied ?? handIn(plan.type, input as ModelInstance);
  }
  const record = recordOf(plan, input, source);
  if (record instanceof Refusal) return record;
  const construction = { plan, source, depth, known: loading.unbound };
  const values = new Array(plan.plainKeys.length);
  return loadFields(construction, record as Properties, values, 0, started);
}

/**
 * Goes on where a generated loader has stopped at a field, whose input or refusal is the last of
 * `values`. No getter or callback runs again for the fields before it.
 */
export function resumeLoad(
  plan: ClassPlan,
  input: Properties,
  source: Source,
  depth: number,
  values: unknown[],
): unknown {
  const { fields } = plan.layout;
  const last = values.pop();
  const field = fields[values.length] as RuntimeField;
  const value = last instanceof Refusal ? last : field.accept(last, source, depth + 1);
  const start = value instanceof Refusal && value.isFinal ? fields.length : values.length + 1;
  values.push(value);
  const record = source.text ? (recordOf(plan, input, source) as Properties) : input;
  return loadFields(
    { plan, source, depth, known: loading.unbound },
    record,
    values,
    start,
    undefined,
  );
}
