import { assertArgument } from '../base/arguments.js';
import { isRecord } from '../base/data.js';
import { readOptions } from '../base/options.js';
import { type Descriptor, unattached } from '../base/protocol.js';
import { assertDescriptor, install } from '../descriptor/install.js';
import { innermost } from '../descriptor/lookup.js';
import { FIELD, type RuntimeField } from '../field/field.js';
import { asField } from '../field/to-field.js';
import { placesOf, toDocument } from '../instance/document.js';
import {
  INSTANCE_BRAND,
  type Instance,
  KEPT,
  LAYOUT,
  type Layout,
  layoutOf,
  type ModelType,
  type NamedInvariant,
  type Settings,
} from '../instance/layout.js';
import { NODE } from '../instance/node.js';
import type {
  Attributes,
  ClassMembers,
  Members,
  ModelClass,
  ModelOptions,
} from '../instance/types.js';
import { slotsGuard } from '../instance/undeclared-names.js';
import { FILL, initialise } from '../load/construct.js';
import { load } from '../load/load.js';
import { compile } from './compile.js';
import { instanceMembers, staticMembers } from './members.js';

const OPTIONS = {
  invariants: 'object',
  unknown: "'strip'|'reject'|'keep'",
  slots: 'boolean',
  frozen: 'boolean',
  enumerable: 'boolean',
};

/** The field that a descriptor is or stands around. */
function fieldIn(descriptor: Descriptor): RuntimeField | undefined {
  const inner = innermost(descriptor);
  return FIELD in inner ? (inner as RuntimeField) : undefined;
}

function readInvariants(given: object, byName: Map<string, RuntimeField>): NamedInvariant[] {
  return Object.entries(given).map(([name, rule]) => {
    const types = { field: 'string', check: 'function' };
    const subject = `invariant "${name}"`;
    const { field, check } =
      typeof rule === 'function'
        ? { check: rule, field: undefined }
        : readOptions(subject, rule, types);
    assertArgument(
      check && (field === undefined || byName.has(field)),
      subject,
      'expected a function, or { field, check } with a field of the model',
    );
    return { name, field, check };
  });
}

function fill(this: Layout, self: Instance, values: unknown[]): void {
  const { fields, guarded, enumerable, unknown } = this;
  if (guarded)
    Object.defineProperty(self, INSTANCE_BRAND, { value: !enumerable, enumerable: true });
  else self[INSTANCE_BRAND] = !enumerable;
  for (let index = 0; index < fields.length; index++)
    (fields[index] as RuntimeField).hold(self, values[index]);
  if (unknown === 'keep') self[KEPT] = values[fields.length];
}

function layOut(
  parent: Layout | undefined,
  byName: Map<string, RuntimeField>,
  options: unknown,
): Layout {
  const { invariants: added = {}, ...given } = readOptions(
    'model',
    options as Settings & { invariants?: object },
    OPTIONS,
  );
  const fields = [...byName.values()];
  const invariants = [...(parent?.invariants ?? []), ...readInvariants(added, byName)];
  const { unknown, slots, frozen, enumerable } = { ...parent, ...given };
  assertArgument(slots || !parent?.slots, 'extend', 'a model with slots passes them on');
  for (const { name, spec } of fields) {
    assertArgument(
      !spec.leads || (spec.leads.name !== name && byName.has(spec.leads.name)),
      name,
      `no field ${spec.leads?.name} beside it to update`,
    );
  }
  return {
    [Symbol.toStringTag]: 'Layout',
    unknown,
    slots,
    frozen,
    enumerable,
    fields,
    byName,
    deep: fields.filter((field) => field.deep),
    invariants,
    places: placesOf(fields),
    flat: fields.every(({ name, options }) => !(options.path || name in Object.prototype)),
    nested: fields.some((field) => field.path.length > 1),
    led: fields.some((field) => field.spec.leads),
    guarded: !!(frozen || invariants.length || fields.some((field) => field.watchful)),
    load,
    fill,
    toJson: toDocument,
  };
}

/** Gives a class or a prototype members that, like those of a class, are not enumerable. */
function adopt(home: object, members: object): void {
  for (const key of Reflect.ownKeys(members)) {
    Object.defineProperty(home, key, {
      ...Object.getOwnPropertyDescriptor(members, key),
      enumerable: false,
    });
  }
}

function sharedRoot(): ModelType {
  return class {
    constructor(input: unknown, values: unknown[], layout: Layout) {
      const type = new.target as unknown as ModelType;
      // biome-ignore lint/correctness/noConstructorReturn: see onTrial
      if (input !== FILL) return initialise(this as never, type, input);
      layout.fill(this as never, values);
    }
  } as never;
}

/** The descriptors of a declaration. Its fields get their names, and their places in `byName`. */
function readMembers(members: unknown, byName: Map<string, RuntimeField>): [string, Descriptor][] {
  assertArgument(
    isRecord(members) && !members['~standard'],
    'model',
    'expected an object of fields; of a schema, pass its shape or entries',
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
    if (field) byName.set(name, field);
    else byName.delete(name);
    return [name, descriptor];
  });
}

function declare(Parent: ModelType | undefined, members: unknown, options: unknown): ModelType {
  const parent = Parent?.[LAYOUT];
  const byName = new Map(parent?.byName);
  const descriptors = readMembers(members, byName);
  const layout = layOut(parent, byName, options);
  const bare = descriptors.flatMap(([name, one]) =>
    byName.get(name) === one ? [one as RuntimeField] : [],
  );
  const compiled = compile(layout, bare);
  if (compiled) {
    layout.load = compiled.load;
    layout.fill = compiled.fill;
    layout.toJson = compiled.toJson;
  }

  const type = Parent
    ? (class extends (Parent as new () => object) {} as ModelType)
    : (compiled?.Root ?? sharedRoot());
  const { prototype } = type;
  Object.defineProperty(type, 'name', { value: Parent?.name ?? 'Model' });
  if (!Parent) {
    adopt(prototype, instanceMembers);
    adopt(type, staticMembers);
    adopt(type, { extend, ...(compiled && { parse: compiled.parse }) });
  }
  adopt(type, { [LAYOUT]: layout });
  adopt(prototype, { [LAYOUT]: layout, [NODE]: layout.guarded ? null : undefined });
  if (layout.slots) {
    // With the slots found here, filling an instance never reaches the guard.
    const slots = [INSTANCE_BRAND, KEPT, ...layout.fields.map((field) => field.slot)];
    adopt(prototype, Object.fromEntries(slots.map((slot) => [slot, undefined])));
    if (!parent?.slots)
      Object.setPrototypeOf(prototype, slotsGuard(Object.getPrototypeOf(prototype)));
  }
  for (const [name, descriptor] of descriptors) {
    descriptor.setName?.(type, name);
    install(
      prototype,
      type,
      name,
      descriptor,
      compiled?.accessors[bare.indexOf(descriptor as RuntimeField)],
    );
  }
  return type;
}

function extend(this: ModelType, members: unknown, options: unknown): ModelType {
  layoutOf('extend', this, 'function');
  return declare(this, members, options);
}

/**
 * Makes a class whose instances cannot hold bad data. Extend it, or use it as it is.
 *
 * @example
 * class Book extends a.model({
 *   title: a.string({ minLength: 1 }),
 *   price: a.number({ min: 0 }),
 * }) {}
 */
export function model<Fields extends Members, Frozen extends boolean = false>(
  fields: Fields,
  options?: ModelOptions<Attributes<NoInfer<Fields>>, Frozen>,
): ModelClass<Fields, Frozen> & ClassMembers<Fields> {
  return declare(undefined, fields, options) as never;
}
