import { assertArgument } from '../base/arguments.js';
import { isRecord } from '../base/data.js';
import { type Naming, rename } from '../base/naming.js';
import { readOptions } from '../base/options.js';
import {
  type Descriptor,
  INSTANCE_BRAND,
  LAYOUT,
  NODE,
  nameOf,
  type Properties,
  unattached,
} from '../base/protocol.js';
import { type ClassParts, generateClass } from '../codegen/class-code.js';
import { initialise, loadersOf } from '../codegen/loaders.js';
import { assertDescriptor, install } from '../descriptor/install.js';
import { innermost } from '../descriptor/lookup.js';
import { asField } from '../field/to-field.js';
import {
  KEPT,
  type Layout,
  layoutOf,
  type ModelInstance,
  type ModelType,
  type NamedInvariant,
  type Settings,
} from '../instance/layout.js';
import { SLOTS, slotAccessors } from '../instance/own-keys.js';
import { refuseUndeclared } from '../instance/undeclared.js';
import type { Hint } from '../interop/hints.js';
import { allowImitations } from '../interop/imitation.js';
import { BLANK } from '../load/class-plan.js';
import { orThrow } from '../load/construct.js';
import { READ_VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { FIELD } from '../value/symbols.js';
import { createLayout } from './create-layout.js';
import { instanceMembers, staticMembers } from './members.js';
import type {
  Attributes,
  ClassMembers,
  Members,
  ModelClass,
  ModelOptions,
  Named,
} from './types.js';

const OPTIONS = {
  name: 'string',
  doc: 'string',
  meta: 'object',
  invariants: 'object',
  unknown: "'strip'|'reject'|'keep'",
  naming: "'snake_case'|'kebab-case'|'CONSTANT_CASE'",
  slots: 'boolean',
  frozen: 'boolean',
  enumerable: 'boolean',
};

/** The field that a descriptor is or stands around. */
function fieldIn(descriptor: Descriptor): RuntimeField | undefined {
  const inner = innermost(descriptor);
  return FIELD in inner ? asField(inner) : undefined;
}

function readInvariants(given: object, declared: Map<string, RuntimeField>): NamedInvariant[] {
  return Object.entries(given).map(([name, rule]) => {
    const types = { field: 'string|function', check: 'function' };
    const subject = `invariant "${name}"`;
    const { field, check } =
      typeof rule === 'function'
        ? { check: rule, field: undefined }
        : readOptions(subject, rule, types);
    assertArgument(
      check && (typeof field !== 'string' || declared.has(field)),
      subject,
      'expected a function, or { field, check } with a field of the model',
    );
    return { name, field, check };
  });
}

/** Gives each field without a `path` its key. An inherited field is the parent's too, and keeps its own. */
function applyNaming(declared: Map<string, RuntimeField>, naming: Naming, parent?: Layout): void {
  for (const [name, field] of declared) {
    const key = rename(name, naming);
    if (field.options.path || field.path[0] === key) continue;
    const isOwn = parent?.declared.get(name) !== field;
    assertArgument(isOwn, name, 'is inherited: give naming to its model');
    Object.assign(field, { path: [key] });
  }
}

function layOut(
  parent: Layout | undefined,
  declared: Map<string, RuntimeField>,
  options: unknown,
): Layout {
  const { invariants: added = {}, ...given } = readOptions(
    'model',
    options as Settings & { invariants?: object },
    OPTIONS,
  );
  const invariants = [...(parent?.declaredInvariants ?? []), ...readInvariants(added, declared)];
  const settings = { ...parent, name: undefined, doc: undefined, meta: undefined, ...given };
  assertArgument(settings.slots || !parent?.slots, 'extend', 'a model with slots passes them on');
  if (settings.naming) applyNaming(declared, settings.naming, parent);
  return createLayout(declared, invariants, settings);
}

/** Gives a class or a prototype members that, like those of a class, are not enumerable. */
function addMembers(home: object, members: object): void {
  for (const key of Reflect.ownKeys(members)) {
    Object.defineProperty(home, key, {
      ...Object.getOwnPropertyDescriptor(members, key),
      enumerable: false,
    });
  }
}

/**
 * The descriptors of a declaration. It also names the fields among them, and enters those into
 * `declared`.
 */
function readMembers(
  members: unknown,
  declared: Map<string, RuntimeField>,
): [string, Descriptor][] {
  assertArgument(
    isRecord(members) && !members['~standard'],
    'model',
    'expected an object of fields; of a model, pass fieldsOf(Model); of a schema, its shape or entries',
  );
  assertArgument(
    !Object.getOwnPropertySymbols(members).length,
    'model',
    'a symbol cannot name a field',
  );
  return Object.entries(members).map(([name, member]) => {
    const reserved = ['constructor', '__proto__', 'toJSON'].includes(name);
    assertArgument(
      !reserved,
      name,
      'is a reserved name: choose another, and give it the option path',
    );
    const given = asField(member) ?? member;
    assertDescriptor(model, name, given);
    const descriptor = unattached(given as Descriptor);
    const field = fieldIn(descriptor);
    field?.setName(undefined, name);
    if (field) declared.set(name, field);
    else declared.delete(name);
    return [name, descriptor];
  });
}

/** The class for a model, where no code is generated. */
function generalClass(Parent: ModelType | undefined): ClassParts {
  const type = Parent
    ? class extends (Parent as new () => object) {}
    : class {
        constructor(input: unknown) {
          const type = new.target as unknown as ModelType;
          // biome-ignore lint/correctness/noConstructorReturn: it may be a Proxy; see watchClassFields
          if (input !== BLANK) return initialise(this as unknown as ModelInstance, type, input);
        }
      };
  return { type: type as ModelType, accessors: [] };
}

function declare(Parent: ModelType | undefined, members: unknown, options: unknown): ModelType {
  const parent = Parent?.[LAYOUT];
  const declared = new Map(parent?.declared);
  const descriptors = readMembers(members, declared);
  const layout = layOut(parent, declared, options);
  const unwrapped = descriptors.flatMap(([name, descriptor]) => {
    const field = declared.get(name);
    return field && field === descriptor ? [field] : [];
  });
  const { type, accessors, parse } =
    generateClass(Parent, layout, unwrapped, staticMembers.parse) ?? generalClass(Parent);
  const { prototype } = type;
  Object.defineProperty(type, 'name', {
    value: layout.name || (Parent ? nameOf(Parent) : 'Model'),
  });
  if (!Parent) {
    addMembers(prototype, instanceMembers);
    addMembers(type, staticMembers);
    addMembers(type, { extend, ...(parse && { parse }) });
  }
  addMembers(type, { [LAYOUT]: layout });
  addMembers(prototype, { [LAYOUT]: layout, [NODE]: layout.hasOwnRules ? null : undefined });
  if (layout.slots || parent?.enumerable) {
    // With the slots found here, filling an instance reaches no Proxy and no accessor of a parent.
    const slots = [INSTANCE_BRAND, ...layout.storedFields.map((field) => field.slot)];
    addMembers(prototype, Object.fromEntries(slots.map((slot) => [slot, undefined])));
  }
  if (layout.slots && !parent?.slots)
    Object.setPrototypeOf(prototype, refuseUndeclared(Object.getPrototypeOf(prototype)));
  for (const [name, descriptor] of descriptors) {
    descriptor.setName?.(type, name);
    install(
      prototype,
      type,
      name,
      descriptor,
      accessors[unwrapped.indexOf(descriptor as RuntimeField)],
    );
  }
  if (layout.enumerable) {
    Object.defineProperties(prototype, slotAccessors(layout.fields));
    allowImitations(prototype, [...declared.keys()], [INSTANCE_BRAND, SLOTS], fillImitation);
  }
  return type;
}

/** Makes an instance of an object that has a model's prototype, from its attributes as plain data. */
function fillImitation(imitation: ModelInstance, values: Properties): void {
  const type = imitation.constructor as ModelType;
  const kept = imitation[KEPT];
  orThrow(type, loadersOf(type).read(values, READ_VALUES, 0, imitation));
  if (kept) imitation[KEPT] = kept;
}

function extend(this: ModelType, members: unknown, options: unknown): ModelType {
  layoutOf('extend', this, 'function');
  return declare(this, members, options);
}

/**
 * Makes a class whose instances are checked when they are made and on every write. A refused write
 * throws `ValidationError` and changes nothing. Extend the class, or use it as it is.
 *
 * @example
 * class Book extends a.model({
 *   title: a.string({ minLength: 1 }),
 *   price: a.number({ min: 0 }),
 * }) {}
 * const book = new Book({ title: 'Dune', price: 12 });
 * book.price = -5; // throws Book.price: expected at least 0, got -5
 * @throws TypeError if a member is no field or descriptor, a name is reserved or an option is
 * wrong.
 */
export function model<
  Fields extends Members | Hint<'of a schema, pass its fields: model(schema.shape)'>,
  Frozen extends boolean = false,
  Convention extends Naming | undefined = undefined,
>(
  fields: Fields,
  options?: ModelOptions<Attributes<NoInfer<Fields>>, Frozen, Convention>,
): ModelClass<Named<Fields, Convention>, Frozen, unknown, Convention> & ClassMembers<Fields> {
  return declare(undefined, fields, options) as never;
}
