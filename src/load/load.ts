import { dig, holdsData, take } from '../base/data.js';
import { nameOf, type Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import { readJson } from '../field/json-text.js';
import { JSON_DATA, type Source } from '../field/kind.js';
import { KeptKeys, sift } from '../instance/document.js';
import {
  INSTANCE_BRAND,
  type Instance,
  KEPT,
  LAYOUT,
  type Layout,
  type ModelType,
} from '../instance/layout.js';
import { unwrap } from '../instance/node.js';
import { gather, MAX_DEPTH, Refusal, refuse, refuseWith, tooDeep } from '../issue/refusal.js';
import { checkPartly } from '../write/verify.js';
import { derived } from '../write/write.js';
import { construct, handedIn } from './construct.js';
import { isKeyed, nest } from './text-record.js';

function valueFor(field: RuntimeField, record: Properties, source: Source): unknown {
  const value = source.json ? dig(record, field.path) : take(record, field.name);
  if (value !== undefined || !source.text) return value;
  // Blank cells leave a nested model to its own fields, which then say what is missing.
  if (field.kind === 'model') return {};
  if (source.form && field.kind === 'boolean') return false;
  return source.form && field.kind === 'list' && !field.options.optional ? [] : value;
}

/** Derives each follower that `new` was not given. */
function deriveMissing(
  { fields, byName }: Layout,
  record: Properties,
  values: unknown[],
  source: Source,
): void {
  fields.forEach((field, index) => {
    const follower = field.spec.leads && byName.get(field.spec.leads.name);
    if (!follower || values[index] instanceof Refusal || take(record, follower.name) !== undefined)
      return;
    values[fields.indexOf(follower)] = follower.accept(
      derived(field, values[index], follower),
      source,
      1,
    );
  });
}

/** Every problem in a row of results, added to `all`. */
export function refusalOf(
  type: ModelType,
  values: unknown[],
  source: Source,
  all?: Refusal,
): Refusal | undefined {
  let own: Refusal | undefined;
  type[LAYOUT].fields.forEach((field, index) => {
    const value = values[index];
    if (value instanceof Refusal) own = gather(own, value, ...field.pathIn(source));
  });
  const refusal = own && all ? gather(own, all) : (own ?? all);
  if (refusal) checkPartly(type, values, source, refusal);
  return refusal;
}

/** The general way from input to instance, to which generated code hands all that is unusual. */
export function load(
  type: ModelType,
  input: unknown,
  source: Source,
  depth: number,
  self?: Instance,
  values: unknown[] = [],
): unknown {
  const layout = type[LAYOUT];
  if (source.text && depth && typeof input === 'string') {
    const data = readJson(input);
    return data instanceof Refusal ? data : load(type, data, JSON_DATA, depth);
  }
  if (!holdsData(input) && !(source.text && isKeyed(input))) {
    // Text in place of a model with a secret is often that model's JSON, not yet parsed.
    if (layout.fields.some((field) => field.sensitive)) {
      return refuseWith('type', 'expected an object of values', 'object');
    }
    return refuse('type', 'an object of values', input, 'object');
  }
  if (depth >= MAX_DEPTH) return tooDeep();
  let record = input;
  const mark = input[INSTANCE_BRAND];
  if (mark !== undefined && input[LAYOUT]) {
    const name = nameOf(type);
    if (depth) {
      if (!(input instanceof type))
        return refuse('type', `an instance of ${name}, or its data`, input, name);
      handedIn.add(unwrap(input));
      return unwrap(input);
    }
    if (source.json) record = (input as Instance)[LAYOUT].toJson(input as Instance, 0);
    else if ((input[KEPT] as KeptKeys | undefined)?.values) {
      return refuseWith('unknown', 'new would drop the keys that it kept: use copy or parse');
    }
  } else if (mark) {
    return refuseWith(
      'type',
      'a spread of an instance has none of its values: use copy(instance, patch)',
    );
  } else if (source.text) record = nest(input, layout.places);

  const { fields, unknown } = layout;
  const lender = mark === undefined ? mark : (record as Partial<Instance>)[LAYOUT]?.byName;
  let refused = false;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index] as RuntimeField;
    if (index === values.length) {
      // From another instance a simple value comes as it is stored: not converted again, no digit lost.
      const lent = lender?.get(field.name) === field && !field.deep;
      const given =
        lent ||
        (layout.flat && !source.text ? record[field.name] : valueFor(field, record, source));
      values.push(lent ? field.held(record) : field.accept(given, source, depth + 1));
    }
    const value = values[index];
    if (value instanceof Refusal) {
      refused = true;
      if (value.final) break;
    }
  }
  if (layout.led && !source.json) deriveMissing(layout, record, values, source);

  const rest = unknown === 'keep' ? new KeptKeys() : undefined;
  const claims = source.json ? layout.places : layout.byName;
  const sifted =
    rest || unknown === 'reject' || layout.nested
      ? sift(record, claims, unknown === 'reject', rest, depth, layout.places)
      : undefined;
  const refusal =
    refused || sifted || layout.led ? refusalOf(type, values, source, sifted) : undefined;
  if (refusal) return refusal;
  if (rest) values.push(rest);
  return construct(type, values, source, self, layout);
}
