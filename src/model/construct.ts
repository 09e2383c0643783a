import { hiddenByClassField } from '../descriptor/install.js';
import type { Slots } from '../descriptor/protocol.js';
import { share } from '../descriptor/share.js';
import type { Engine } from '../field/field.js';
import { type Source, VALUES } from '../field/kind.js';
import { Refusal } from '../field/refusal.js';
import { toError } from '../field/validation-error.js';
import { type Instance, LAYOUT, type ModelType } from './layout.js';
import { freeze, observe, release } from './links.js';
import { eachChild, nodeOf } from './node.js';
import { checkInvariants } from './verify.js';

/** As a constructor's first argument: the second holds checked values, and filling is all. */
export const FILL = Symbol.for('attrium.fill');

/** A class has itself under this key once it is known that filling is all its instances need. */
export const SIMPLE = Symbol.for('attrium.simple');

/** Checked values on their way through the user's constructors to the model's. */
const handover = /* @__PURE__ */ share('handover', {
  type: undefined as ModelType | undefined,
  values: [] as unknown[],
  source: VALUES,
});

interface Findings {
  /** Whether the user wrote a constructor, which expects the values as its argument. */
  custom: boolean;
  /** Whether constructing may run code of the user's, which could pass `this` on. */
  runsCode: boolean;
  /** Whether the source looks as if a class field might hide an attribute. */
  suspect: boolean;
}

const findings = /* @__PURE__ */ new WeakMap<object, Findings>();

/** A name that starts a statement and ends or assigns it, or a compiled class field. */
const MEMBER = /(?:[{};\n/]|\(this,)\s*["']?([^\s"'=;,(){}]+)["']?\s*(?=[=;,)}\n])/g;

function examine(type: ModelType): Findings {
  const found = { custom: false, runsCode: false, suspect: false };
  for (let at = type; at[LAYOUT]; at = Object.getPrototypeOf(at)) {
    if (Object.hasOwn(at, LAYOUT)) continue;
    const source = Function.prototype.toString.call(at);
    found.custom ||= /\bconstructor\s*\(|^function/.test(source);
    found.runsCode ||= found.custom || source.includes('=');
    for (const [, name = ''] of source.matchAll(MEMBER)) {
      found.suspect ||= name.startsWith('[') || type[LAYOUT].byName.has(name);
    }
  }
  findings.set(type, found);
  return found;
}

/**
 * Class fields are defined after the model's constructor has returned, so only a Proxy can see one
 * hide an attribute. The first instance of a suspect class is one; if it lives, the class is clear.
 */
function watchForClassFields(self: Instance, type: ModelType, found: Findings): Instance {
  found.suspect = false;
  return new Proxy(self, {
    defineProperty(target, name, descriptor) {
      if (type[LAYOUT].byName.has(name as string) && 'value' in descriptor) {
        found.suspect = true;
        throw hiddenByClassField(type, name as string);
      }
      return Reflect.defineProperty(target, name, descriptor);
    },
  });
}

function makeEnumerable(self: Instance): void {
  for (const { name } of self[LAYOUT].fields) {
    let home = self;
    while (!Object.hasOwn(home, name)) home = Object.getPrototypeOf(home);
    const accessor = Object.getOwnPropertyDescriptor(home, name);
    Object.defineProperty(self, name, { ...accessor, enumerable: true, configurable: false });
  }
}

/** The instances that were handed to a model, and did not come into being inside it. */
export const handedIn = /* @__PURE__ */ share('handedIn', new WeakSet<object>());

/** Whether anything inside may be known outside. The walk ends at instances that were handed in. */
function holdsKnown(target: Slots, container: Engine | undefined): boolean {
  let known = false;
  eachChild(target, container, (child, field) => {
    known ||=
      !field && (handedIn.has(child) || findings.get(child.constructor)?.runsCode !== false);
    known ||= holdsKnown(child, field);
  });
  return known;
}

/** Fills an instance whose constructor is running. Returns it, or what its invariants refuse. */
function settle(blank: Instance, type: ModelType, values: unknown[], source: Source): unknown {
  const layout = type[LAYOUT];
  const found = findings.get(type) ?? examine(type);
  layout.fill(blank, values);
  if (layout.enumerable) makeEnumerable(blank);
  let refusal: Refusal | undefined | true = true;
  try {
    refusal = checkInvariants(blank, source);
  } finally {
    if (refusal) release(nodeOf(blank));
  }
  if (refusal) return refusal;
  if (!(layout.guarded || layout.enumerable || found.custom || found.suspect)) {
    Reflect.defineProperty(type, SIMPLE, { value: type });
  }
  const self = found.suspect ? watchForClassFields(blank, type, found) : blank;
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
): unknown {
  if (self) return settle(self, type, values, source);
  if (type[SIMPLE] === type) return new type(FILL, values);
  const { custom } = findings.get(type) ?? examine(type);
  const named =
    custom && type[LAYOUT].fields.map((field, index) => [field.name, field.read(values[index])]);
  handover.type = type;
  handover.values = values;
  handover.source = source;
  try {
    return new type(named && Object.fromEntries(named));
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
