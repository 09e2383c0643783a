import type { Properties } from '../base/protocol.js';
import { share } from '../base/share.js';
import { nearestProperty } from '../descriptor/lookup.js';
import type { RuntimeField } from '../field/field.js';
import { type Source, VALUES } from '../field/kind.js';
import { type Instance, LAYOUT, type ModelType } from '../instance/layout.js';
import { eachChild, nodeOf } from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { freeze, observe, release } from '../write/links.js';
import { checkInvariants } from '../write/verify.js';
import { examine, onTrial } from './subclass.js';

/** As a constructor's first argument: the others are checked values and their layout. */
export const FILL = Symbol.for('attrium.fill');

/** A class has itself under this key once it is known that filling is all its instances need. */
export const SIMPLE = Symbol.for('attrium.simple');

/** Checked values on their way through the user's constructors to the model's. */
const handover = /* @__PURE__ */ share('handover', {
  type: undefined as ModelType | undefined,
  values: [] as unknown[],
  source: VALUES,
});

function makeEnumerable(self: Instance): void {
  for (const { name } of self[LAYOUT].fields) {
    const accessor = nearestProperty(self, name);
    Object.defineProperty(self, name, { ...accessor, enumerable: true, configurable: false });
  }
}

/** The instances that were handed to a model, and did not come into being inside it. */
export const handedIn = /* @__PURE__ */ share('handedIn', new WeakSet<object>());

/** Whether anything inside may be known outside. The walk ends at instances that were handed in. */
function holdsKnown(target: Properties, container: RuntimeField | undefined): boolean {
  let known = false;
  eachChild(target, container, (child, field) => {
    known ||= !field && (handedIn.has(child) || examine(child.constructor as ModelType).runsCode);
    known ||= holdsKnown(child, field);
  });
  return known;
}

/** Fills an instance whose constructor is running. Returns it, or what its invariants refuse. */
function settle(blank: Instance, type: ModelType, values: unknown[], source: Source): unknown {
  const layout = type[LAYOUT];
  const found = examine(type);
  layout.fill(blank, values);
  if (layout.enumerable) makeEnumerable(blank);
  const suspect = found.trials > 0;
  const self = suspect ? onTrial(blank, type, found) : blank;
  let refusal: Refusal | undefined | true = true;
  try {
    refusal = checkInvariants(self, source);
  } finally {
    if (refusal) release(nodeOf(self));
  }
  if (refusal) {
    if (suspect) found.trials++;
    return refusal;
  }
  if (!(layout.guarded || layout.enumerable || found.custom || suspect)) {
    Reflect.defineProperty(type, SIMPLE, { value: type });
  }
  if (layout.guarded && layout.deep.length) {
    if (layout.frozen) freeze(observe(self));
    else if (found.custom || holdsKnown(self, undefined)) observe(self);
  }
  return self;
}

/** An instance with checked values, made by the user's own constructors; or a `Refusal`. */
export function construct(
  type: ModelType,
  values: unknown[],
  source: Source,
  self?: Instance,
  layout = type[LAYOUT],
): unknown {
  if (self) return settle(self, type, values, source);
  if (type[SIMPLE] === type) return new type(FILL, values, layout);
  const found = examine(type);
  const named =
    found.custom && layout.fields.map((field, index) => [field.name, field.read(values[index])]);
  handover.type = type;
  handover.values = values;
  handover.source = source;
  try {
    const made = new type(named && Object.fromEntries(named));
    found.trials = 0;
    return made;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  } finally {
    handover.type = undefined;
    handover.values = [];
  }
}

/** The constructor of every model, unless it was handed `FILL`. Returns the instance. */
export function initialise(self: Instance, type: ModelType, input: unknown = {}): Instance {
  if (handover.type !== type) {
    return orThrow(type, type[LAYOUT].load(type, input, VALUES, 0, self));
  }
  handover.type = undefined;
  const result = settle(self, type, handover.values, handover.source);
  // It passes through the user's constructors to `construct`, which returns it.
  if (result instanceof Refusal) throw result;
  return result as Instance;
}

/** An instance, or its refusal thrown as an error. */
export function orThrow(type: unknown, result: unknown): Instance {
  if (result instanceof Refusal) throw toError(type, result);
  return result as Instance;
}
