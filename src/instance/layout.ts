import { isRecord } from '../base/data.js';
import type { Naming } from '../base/naming.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { settings } from '../base/state.js';
import { FieldDescriptor } from '../field/field.js';
import type { FieldTable, Kind, Place, RuntimeField } from '../field/kind.js';
import { rule } from '../field/rule.js';
import { deeper } from '../issue/validation-error.js';
import { generateToJson, type ToJson, writePlace } from './document.js';
import { assertFollowers, isLeader } from './followers.js';
import type { KeptKeys } from './kept-keys.js';
import { type OtherKeysReader, otherKeysReader } from './other-keys.js';
import { placesOf } from './places.js';

/**
 * The first own key of every instance; its value says whether a spread loses the attributes.
 * On an instance that has invariants or is observed it is read-only, which stops
 * `Object.assign(book, other)` before it overwrites the slots. Its name is that error's advice.
 */
export const INSTANCE_BRAND = Symbol.for('attrium: use assign() or copy()');

/** Slot of the `KeptKeys` of an instance. */
export const KEPT = Symbol.for('attrium.kept');

/** An invariant with its name, and the field that its issue belongs to. */
export interface NamedInvariant {
  readonly name: string;
  readonly field: string | undefined;
  readonly check: (instance: never) => unknown;
}

/** The options of a model, with those that it inherits. */
export interface Settings {
  readonly name?: string | undefined;
  readonly doc?: string | undefined;
  readonly unknown?: FieldTable['unknown'];
  readonly naming?: Naming | undefined;
  readonly slots?: boolean | undefined;
  readonly frozen?: boolean | undefined;
  readonly enumerable?: boolean | undefined;
}

/** An instance of any model, as the core sees it. */
export type Instance = Properties & { readonly [LAYOUT]: Layout };
/** Any model class, as the core sees it. */
export type ModelType = (new (input?: unknown) => Instance) & Instance;

/** All that is known of one model class, its inherited fields included. */
export interface Layout extends FieldTable, Settings {
  readonly [Symbol.toStringTag]: 'Layout';
  /** The fields whose values can change inside. */
  readonly mutableFields: readonly RuntimeField[];
  readonly invariants: readonly NamedInvariant[];
  /** Whether it has invariants or is frozen, so that no write may go unseen. */
  readonly hasOwnRules: boolean;
  readonly hasFollowers: boolean;
  /** Whether it gets generated code. */
  readonly compile: boolean;
  readonly readOtherJsonKeys: OtherKeysReader | undefined;
  readonly readOtherNames: OtherKeysReader | undefined;
  toJson: ToJson;
}

/** The kept keys as a field. Its JSON form is the document less the attributes. */
function keptField(places: Place, read: OtherKeysReader): RuntimeField {
  const spec: Kind = {
    kind: 'rest',
    rules: [rule('type', 'an object', 'object', isRecord)],
    parse: (record) => read(record, 0),
    toJson: (kept) => writePlace({}, places, kept, 1),
  };
  const field = new FieldDescriptor(spec, { default: () => ({}) });
  return Object.assign(field, { name: '...', slot: KEPT });
}

/** Works out the layout of a class from its fields, invariants and options. */
export function createLayout(
  declared: FieldTable['declared'],
  invariants: readonly NamedInvariant[],
  { name, doc, unknown, naming, slots, frozen, enumerable }: Settings,
): Layout {
  const byName = new Map([...declared].filter(([, field]) => !field.spec.computed));
  assertFollowers(byName);
  const fields = [...byName.values()];
  const places = placesOf([...declared.values()]);
  const table = { fields, byName, declared, places, unknown };
  const readOtherJsonKeys = otherKeysReader(table, true);
  const keeps = unknown === 'keep' && readOtherJsonKeys;
  const toJson: ToJson = (instance, depth) =>
    writePlace(instance, places, (instance as Instance)[KEPT] as KeptKeys, deeper(depth, instance));
  const layout: Layout = {
    [Symbol.toStringTag]: 'Layout',
    ...table,
    name,
    doc,
    naming,
    slots,
    frozen,
    enumerable,
    invariants,
    storedFields: keeps ? [...fields, keptField(places, keeps)] : fields,
    mutableFields: fields.filter((field) => field.isMutable),
    hasOwnRules: !!(frozen || invariants.length),
    hasFollowers: fields.some(isLeader),
    compile: settings.compile,
    readOtherJsonKeys,
    readOtherNames: otherKeysReader(table, false),
    toJson(instance, depth) {
      layout.toJson = (layout.compile && !keeps && generateToJson(layout)) || toJson;
      return layout.toJson(instance, depth);
    },
  };
  return layout;
}

/** The layout of a model class or instance; for anything else, an error that names the caller. */
export function layoutOf(caller: string, value: unknown, type = 'object'): Layout {
  const layout = typeof value === type && (value as Instance | null)?.[LAYOUT];
  if (layout) return layout;
  const expected = type === 'object' ? 'an instance of a model' : 'to be called on a model class';
  throw new TypeError(`${caller}: expected ${expected}`);
}
