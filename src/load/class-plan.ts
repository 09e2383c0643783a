// What it takes to construct one class. A subclass may add a constructor or class fields to its
// model, so this is worked out for each class, when its first instance is made.
import { literal, Scope } from '../base/generate.js';
import { ATTRIBUTE, LAYOUT, type Properties } from '../base/protocol.js';
import { outlineOf } from '../descriptor/class-fields.js';
import { hiddenByClassField } from '../descriptor/install.js';
import { chainOf, nearestProperty } from '../descriptor/lookup.js';
import { ABSENT } from '../field/symbols.js';
import { mayBeAbsent } from '../field/traits.js';
import { INSTANCE_BRAND, type Instance, type Layout, type ModelType } from '../instance/layout.js';
import { RUNS_USER_CODE } from '../write/adopt.js';
import { type FlatKeys, flatKeysOf } from './text-record.js';

/** As the argument of a model's constructor: leave the instance empty, for the caller to fill. */
export const BLANK = Symbol.for('attrium.blank');

/** What loading needs to know of one class. */
export interface ClassPlan {
  readonly type: ModelType;
  readonly layout: Layout;
  /** Whether the user wrote a constructor, which expects the values as its argument. */
  hasConstructor: boolean;
  /** Whether constructors or class fields of the user's run, and must find the slots filled. */
  runsUserCode: boolean;
  /** For how many more instances to look out for a class field that hides an attribute. */
  suspectInstances: number;
  readonly flatKeys: FlatKeys;
  /** Whether `record[name]` is each field's input: none has a `path`, or a name that objects inherit. */
  readonly readsByName: boolean;
  /** See `reserveRoom`. */
  throwaway?: object;
  /** Fills the slots of a new instance. `values` has one entry for each of `storedFields`. */
  fill(instance: Instance, values: unknown[]): void;
  /** The argument for the user's constructor: `values` as they read, by attribute name. */
  argumentFor(values: unknown[]): Properties;
}

/** `new` does not tell whether the constructors finished, so several instances are looked at. */
const SUSPECT_INSTANCES = 16;

/** The setter of an `accessor` field: it stores privately, natively or as compiled. */
const STORES_PRIVATELY = /#|\(this,|native code/;

/** Refuses a method, or an `accessor` field, in place of an attribute. */
function assertNoHidingMember({ type, layout }: ClassPlan, prototype: object): void {
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (!layout.byName.has(name)) continue;
    const { get, set, value } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    const stores = value || (STORES_PRIVATELY.test(`${set}`) && !/super|Reflect/i.test(`${set}`));
    if (stores && !(ATTRIBUTE in Object(get))) throw hiddenByClassField(type, name);
  }
}

/** Reads the classes that the user wrote between `type` and its models. */
function examine(plan: ClassPlan): void {
  const { type, layout } = plan;
  const isAttribute = (name: string): boolean => layout.byName.has(name);
  for (let level = type; level[LAYOUT]; level = Object.getPrototypeOf(level)) {
    if (Object.hasOwn(level, LAYOUT)) continue;
    const outline = outlineOf(Function.prototype.toString.call(level));
    const hidden = outline.fields.find(isAttribute);
    if (hidden !== undefined) throw hiddenByClassField(type, hidden);
    assertNoHidingMember(plan, level.prototype);
    plan.hasConstructor ||= outline.hasConstructor;
    plan.runsUserCode ||= outline.addsToConstruction;
    if (outline.hasComputedField || outline.possibleFields.some(isAttribute)) {
      plan.suspectInstances = SUSPECT_INSTANCES;
    }
  }
  if (plan.runsUserCode) Reflect.defineProperty(type.prototype, RUNS_USER_CODE, { value: true });
}

/**
 * Gives a new instance its first key. With `enumerable`, that and the slots are hidden: they would
 * travel with a spread and undo it. Only the kept keys, which have no attribute, stay in sight.
 */
function brand(instance: Instance, { hasOwnRules, enumerable, fields }: Layout): void {
  if (hasOwnRules || enumerable)
    Object.defineProperty(instance, INSTANCE_BRAND, {
      value: !enumerable,
      enumerable: !enumerable,
    });
  else instance[INSTANCE_BRAND] = true;
  if (!enumerable) return;
  for (const { slot } of fields) {
    // The slots of a live row are accessors on its prototype.
    if (!nearestProperty(instance, slot)?.set)
      Object.defineProperty(instance, slot, { writable: true });
  }
}

/** Statements that fill the variable `instance` with `values`, one expression for each slot. */
export function fillCode(scope: Scope, layout: Layout, values: readonly string[]): string {
  const absent = scope.bind('ABSENT', ABSENT);
  const stores = layout.storedFields.map((field, index) => {
    const value = values[index];
    const stored = mayBeAbsent(field) ? `${value} === undefined ? ${absent} : ${value}` : value;
    return `instance[${scope.bind(`${field.name}_slot`, field.slot)}] = ${stored};`;
  });
  const first =
    layout.hasOwnRules || layout.enumerable
      ? `${scope.bind('brand', brand)}(instance, ${scope.bind('layout', layout)});`
      : `instance[${scope.bind('BRAND', INSTANCE_BRAND)}] = true;`;
  return [first, ...stores].join('\n');
}

type Filling = Pick<ClassPlan, 'fill' | 'argumentFor'>;

function generateFilling(layout: Layout): Filling | undefined {
  const scope = new Scope();
  const values = layout.storedFields.map((_field, index) => `values[${index}]`);
  const entries = layout.fields.map(({ name, spec, read }, index) => {
    const value = spec.read
      ? `${scope.bind(`${name}_read`, read)}(${values[index]})`
      : values[index];
    return `${literal(name)}: ${value},`;
  });
  return scope.run(
    'fill',
    `return {
      fill(instance, values) {
        ${fillCode(scope, layout, values)}
      },
      argumentFor(values) {
        return {
          ${entries.join('\n')}
        };
      },
    };`,
  );
}

function sharedFilling(layout: Layout): Filling {
  const { fields, storedFields } = layout;
  return {
    fill(instance, values) {
      brand(instance, layout);
      for (let index = 0; index < storedFields.length; index++) {
        storedFields[index]?.hold(instance, values[index]);
      }
    },
    argumentFor: (values) =>
      Object.fromEntries(fields.map((field, index) => [field.name, field.read(values[index])])),
  };
}

/**
 * After a class's seventh instance, V8 takes back the room that no live instance uses. If those had
 * all been collected by then, every later one of a wide model would be a dictionary. So the first
 * ones are made here, at once. The one that is returned keeps its layout alive.
 */
function reserveRoom(type: ModelType, { storedFields }: Layout): object {
  const Root = chainOf(type).findLast((level) => LAYOUT in level) as ModelType;
  const first: Properties = Reflect.construct(Root, [BLANK], type);
  // A slot that has held `undefined` shares its numbers and does not copy them. That is slower to
  // write and smaller, and V8 makes the same choice for a plain object from 128 keys on.
  const sharesNumbers = storedFields.length >= 128;
  first[INSTANCE_BRAND] = true;
  for (const { slot } of storedFields) first[sharesNumbers ? slot : Symbol()] = undefined;
  for (let count = 1; count < 8; count++) Reflect.construct(Root, [BLANK], type);
  return first;
}

const plans = /* @__PURE__ */ new WeakMap<object, ClassPlan>();

/** The plan of a class. It throws, each time, if a member of the class hides an attribute. */
export function planOf(type: ModelType): ClassPlan {
  const known = plans.get(type);
  if (known) return known;
  const layout = type[LAYOUT];
  // Most classes are filled by their loaders alone, so this code waits until it is needed.
  const ready = (): Filling =>
    Object.assign(plan, (layout.compile && generateFilling(layout)) || sharedFilling(layout));
  const plan: ClassPlan = {
    type,
    layout,
    hasConstructor: false,
    runsUserCode: false,
    suspectInstances: 0,
    flatKeys: flatKeysOf(layout),
    readsByName: layout.fields.every(
      ({ name, path }) => path.length === 1 && path[0] === name && !(name in Object.prototype),
    ),
    fill: (instance, values) => ready().fill(instance, values),
    argumentFor: (values) => ready().argumentFor(values),
  };
  examine(plan);
  if (layout.fields.length > 10) plan.throwaway = reserveRoom(type, layout);
  plans.set(type, plan);
  return plan;
}

/**
 * Class fields are defined after the model's constructor has returned, so where the source does not
 * tell their names, only a Proxy can see one hide an attribute.
 */
export function watchClassFields(instance: Instance, plan: ClassPlan): Instance {
  plan.suspectInstances--;
  return new Proxy(instance, {
    defineProperty(target, name, descriptor) {
      if (plan.layout.byName.has(name as string) && 'value' in descriptor) {
        plan.suspectInstances = SUSPECT_INSTANCES;
        throw hiddenByClassField(plan.type, name as string);
      }
      return Reflect.defineProperty(target, name, descriptor);
    },
  });
}
