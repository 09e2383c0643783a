// Models made of the fields of another. They are declared like any other, and so are as fast.

import { argumentError } from '../base/arguments.js';
import { type Class, type Descriptor, LAYOUT } from '../base/protocol.js';
import type { FieldLike, TypesOf } from '../field/to-field.js';
import type { Field } from '../field/types.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { assertFieldNames } from '../instance/undeclared.js';
import { DECLARATION, declarationOf } from '../load/copy-stored.js';
import { cellReaderOf } from '../text/cells.js';
import { isNullable } from '../value/parts.js';
import type { LeafSpec, RuntimeField } from '../value/spec.js';
import { LOAD_RELATIVE } from '../value/symbols.js';
import { withoutLeftOut } from './left-out.js';
import { loadRelative, SOURCES, sourcesOf } from './load-relative.js';
import { model } from './model.js';
import type { AnyModel, FieldsOf, InstanceOfClass, ModelClass } from './types.js';

type AnyModelClass = Class<AnyModel> & { readonly '~model': unknown };
/** `pick` and `omit` let a field through, so that the error is a short one at its names. */
type AnyField = { readonly '~field': unknown };
type IsComputed = { readonly '~computed': unknown };

type MembersIn<Type> = FieldsOf<Extract<InstanceOfClass<Type>, AnyModel>>;

type NamesOf<Members, Sort> = {
  [Name in keyof Members]: Members[Name] extends Sort ? Name : never;
}[keyof Members] &
  string;

/**
 * The names of a model's fields, computed ones included.
 * @group Supporting types
 */
export type FieldName<Type> =
  | NamesOf<MembersIn<Type>, FieldLike | IsComputed>
  | (Type extends AnyField ? 'this takes a model: derive from each option of a union' : never);

/**
 * A model with `Fields` and the options of `Type`.
 * @group Supporting types
 */
export type Derived<Type, Fields> = ModelClass<
  Fields,
  Type extends { readonly '~model': { frozen: true } } ? true : false,
  unknown,
  Type extends { readonly '~model': { naming: infer Convention } } ? Convention : undefined
>;

/**
 * The fields that `pick` leaves.
 * @group Supporting types
 */
export type Picked<Members, Names> = {
  [Name in keyof Members as Name & Names]: Members[Name] extends IsComputed
    ? Members[Name]['~computed']
    : Members[Name];
} & {};

/**
 * The fields that `omit` leaves.
 * @group Supporting types
 */
export type Omitted<Members, Names> = {
  [Name in keyof Members as Members[Name] extends FieldLike | IsComputed
    ? Exclude<Name, Names>
    : never]: Members[Name];
} & {};

type Optional<Types> =
  Types extends Record<'value' | 'input' | 'output' | 'path', unknown>
    ? Field<
        Types['value'] | undefined,
        Types['input'] | undefined,
        Types['output'] | undefined,
        Types['path'],
        unknown
      >
    : never;

/**
 * The fields that `partial` leaves.
 * @group Supporting types
 */
export type Loosened<Members, Names> = {
  [Name in keyof Members as Members[Name] extends FieldLike ? Name : never]: Name extends Names
    ? Optional<TypesOf<Members[Name]>>
    : Members[Name];
} & {};

/** The fields of a model, computed ones included, after checking that `names` are among them. */
function declaredFields(caller: string, source: unknown, names: unknown): RuntimeField[] {
  const type = source as ModelType;
  if (typeof type !== 'function' || !type[LAYOUT]) throw argumentError(caller, 'a model', type);
  if (!Array.isArray(names)) throw argumentError(caller, 'an array of attribute names', names);
  assertFieldNames(caller, type, names);
  return [...type[LAYOUT].declared.values()];
}

function asOptional(field: RuntimeField): RuntimeField {
  const { default: _default, fallback: _fallback, ...others } = field.options;
  const options = { ...others, optional: true, [DECLARATION]: declarationOf(field) };
  // A key that a record of text lacks leaves the attribute without a value, even for a checkbox. A
  // blank cell gives `null` where the field allows that.
  const whenBlank = (): null | undefined =>
    isNullable(cellReaderOf(field)) || isNullable(field) ? null : undefined;
  const text = { ...field.spec.text, whenMissing: undefined, whenBlank };
  return field.with({ ...field.spec, text }, Object.freeze(options));
}

/** Members for another model: what `change` makes of each of `fields`, which are the source's. */
function membersOf(
  source: ModelType,
  fields: readonly RuntimeField[],
  change = (field: RuntimeField): RuntimeField => field,
): Record<string, Descriptor | RuntimeField> {
  const members = new Map(fields.map((field) => [field.name, change(field)]));
  const descriptors = [...members].map(([name, field]): [string, Descriptor | RuntimeField] => {
    const { leads, computation } = field;
    const { read } = field.spec;
    const restricted = (instance: object): object => withoutLeftOut(instance, source, name);
    if (computation) return [name, computation.through(restricted, computation.field)];
    const changes: Pick<LeafSpec, 'leads' | 'read'> = {
      ...(leads && !members.has(leads.name) && { leads: undefined }),
      // The `authorize` of a secret must not take a field that is left out for one that is not set.
      ...(field.sensitive &&
        read && {
          read: (stored, instance, at) => read(stored, instance && restricted(instance), at),
        }),
    };
    const { fallback } = field.options;
    if (!fallback && !Object.keys(changes).length) return [name, field];
    const options = fallback
      ? Object.freeze({
          ...field.options,
          fallback: (instance: unknown) => fallback(restricted(instance as object)),
          [DECLARATION]: declarationOf(field),
        })
      : field.options;
    const spec = Object.keys(changes).length ? { ...field.spec, ...changes } : field.spec;
    return [name, field.with(spec, options)];
  });
  return Object.fromEntries(descriptors);
}

/** Declares the model that has those members, and the options of the source. */
function derive(...[source, fields, change]: Parameters<typeof membersOf>): never {
  const { unknown, naming, slots, frozen, enumerable } = source[LAYOUT];
  const carried = { naming, slots, frozen, enumerable };
  const options = unknown === 'keep' ? carried : { ...carried, unknown };
  const type = model(membersOf(source, fields, change) as never, options as never);
  Object.defineProperty(type, SOURCES, { value: [source, ...sourcesOf(source)] });
  Object.defineProperty((type as unknown as ModelType).prototype as ModelInstance, LOAD_RELATIVE, {
    value: loadRelative,
  });
  return type as never;
}

/**
 * A new model with the named fields of another, but none of its methods and invariants. It is no
 * subclass. Wherever it takes data it also takes an instance of the source, and copies out its own
 * fields.
 *
 * @example
 * class Summary extends a.pick(User, ['id', 'name']) {}
 * Summary.parse(user).toJSON(); // { id: 1, name: 'Ann' }
 * @throws TypeError if `source` is no model, or has no field of one of the names.
 */
export function pick<Type extends AnyModelClass | AnyField, const Name extends FieldName<Type>>(
  source: Type,
  names: readonly Name[],
): Derived<Type, Picked<MembersIn<Type>, Name>>;
export function pick(source: unknown, names: readonly string[]): unknown {
  const picked = declaredFields('pick', source, names).filter(({ name }) => names.includes(name));
  return derive(source as ModelType, picked, (field) => field.computation?.field ?? field);
}

/**
 * A new model with all the fields of another but the named ones, and none of its methods and
 * invariants. It is no subclass. Wherever it takes data it also takes an instance of the source,
 * and copies out its own fields. A nested model keeps all of its fields.
 *
 * @example
 * class PublicUser extends a.omit(User, ['passwordHash']) {}
 * 'passwordHash' in PublicUser.parse(user).toJSON(); // false
 * @throws TypeError if `source` is no model, or has no field of one of the names.
 */
export function omit<Type extends AnyModelClass | AnyField, const Name extends FieldName<Type>>(
  source: Type,
  names: readonly Name[],
): Derived<Type, Omitted<MembersIn<Type>, Name>>;
export function omit(source: unknown, names: readonly string[]): unknown {
  const others = declaredFields('omit', source, names).filter(({ name }) => !names.includes(name));
  return derive(source as ModelType, others);
}

/**
 * A new model in which the named fields of another, by default all, are optional and have no
 * default or fallback. It has no computed attributes.
 *
 * @example
 * class UserChanges extends a.partial(a.omit(User, ['id'])) {}
 * a.assign(user, UserChanges.parse({ name: 'Anna' }));
 */
export function partial<
  Type extends AnyModelClass,
  const Name extends FieldName<Type> = FieldName<Type>,
>(source: Type, names?: readonly Name[]): Derived<Type, Loosened<MembersIn<Type>, NoInfer<Name>>>;
export function partial(source: unknown, names?: readonly string[]): unknown {
  const fields = declaredFields('partial', source, names === undefined ? [] : names);
  return derive(
    source as ModelType,
    fields.filter(({ computation }) => !computation),
    (field) => (!names || names.includes(field.name) ? asOptional(field) : field),
  );
}

/** A field that keeps its place in JSON in a model with any `naming`. */
function withPath(field: RuntimeField): RuntimeField {
  const { computation, path } = field;
  const checker = computation?.field ?? field;
  const options = { ...checker.options, path, [DECLARATION]: declarationOf(checker) };
  const placed = checker.with(checker.spec, Object.freeze(options));
  return computation
    ? Object.assign(placed.with(placed.spec, options), {
        computation: { ...computation, field: placed },
      })
    : placed;
}

/**
 * The fields of a model by attribute name, computed ones included, with their JSON names. Spread them
 * to join models. Methods, invariants and options stay behind.
 *
 * @example class Listing extends a.model({ ...a.fieldsOf(Book), ...a.fieldsOf(Timestamps) }) {}
 */
export function fieldsOf<Type extends AnyModelClass>(source: Type): Omitted<MembersIn<Type>, never>;
export function fieldsOf(source: unknown): unknown {
  const fields = declaredFields('fieldsOf', source, []);
  const type = source as ModelType;
  return membersOf(type, fields, type[LAYOUT].naming && withPath);
}
