import { assertArgument } from '../base/arguments.js';
import { isRecord } from '../base/data.js';
import { settings } from '../base/state.js';
import { generateFilling } from '../codegen/fill-code.js';
import { generateToJson } from '../codegen/json-code.js';
import { untilWarm } from '../codegen/parsers.js';
import { FieldDescriptor } from '../field/field.js';
import { type ToJson, writePlace } from '../instance/document.js';
import { generalFilling } from '../instance/fill.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import {
  KEPT,
  type Layout,
  type ModelInstance,
  type NamedInvariant,
  type Settings,
} from '../instance/layout.js';
import { type OtherKeysReader, otherKeysReader } from '../instance/other-keys.js';
import { placesOf } from '../instance/places.js';
import { deeper } from '../issue/validation-error.js';
import { rule } from '../value/rule.js';
import type { FieldTable, Place, RuntimeField, Spec } from '../value/spec.js';

/** The kept keys as a field. Its JSON form is the document less the attributes. */
function keptField(places: Place, read: OtherKeysReader): RuntimeField {
  const spec: Spec = {
    sort: 'leaf',
    kind: 'rest',
    type: rule('type', 'an object', 'object', isRecord),
    parse: (record) => read(record, 0),
    toJson: (kept) => writePlace({}, places, kept, 1),
  };
  const field = new FieldDescriptor(spec, { default: () => ({}) });
  // An edit that changes nothing gives the same kept keys back.
  return Object.assign(field, { name: '...', slot: KEPT, isUnchanged: Object.is });
}

/** Reading a computed attribute checks it. */
function invariantFor(field: RuntimeField): NamedInvariant {
  function check(instance: object): true {
    field.held(instance);
    return true;
  }
  return { name: field.name, field: field.name, check };
}

/** Works out the layout of a class from its fields, invariants and options. */
export function createLayout(
  declared: FieldTable['declared'],
  declaredInvariants: readonly NamedInvariant[],
  { name, doc, meta, unknown, naming, slots, frozen, enumerable }: Settings,
): Layout {
  const byName = new Map([...declared].filter(([, field]) => !field.computation));
  const fields = [...byName.values()];
  const eager = [...declared.values()].filter(({ computation }) => computation?.isEager);
  const invariants = [...declaredInvariants, ...eager.map(invariantFor)];
  const leaders = fields.filter((field) => field.leads);
  for (const { name, leads } of leaders) {
    const exists = leads?.name !== name && byName.has(`${leads?.name}`);
    assertArgument(exists, name, `no field ${leads?.name} beside it to update`);
  }
  const places = placesOf([...declared.values()]);
  const table = { fields, byName, declared, places, unknown };
  const readOtherJsonKeys = otherKeysReader(table, true);
  const keeps = unknown === 'keep' && readOtherJsonKeys;
  const toJson: ToJson = (instance, depth) =>
    writePlace(
      instance,
      places,
      (instance as ModelInstance)[KEPT] as KeptKeys,
      deeper(depth, instance),
    );
  // Most classes are filled by their loaders alone, so this code waits until it is needed.
  const general = generalFilling(() => layout);
  const withFilling = (): Layout =>
    Object.assign(layout, (layout.compile && generateFilling(layout)) || general);
  const layout: Layout = {
    [Symbol.toStringTag]: 'Layout',
    ...table,
    name,
    doc,
    meta,
    naming,
    slots,
    frozen,
    enumerable,
    declaredInvariants,
    invariants,
    storedFields: keeps ? [...fields, keptField(places, keeps)] : fields,
    mutableFields: fields.filter((field) => field.isMutable),
    hasOwnRules: !!(frozen || invariants.length),
    leaders,
    compile: settings.compile,
    readOtherJsonKeys,
    readOtherNames: otherKeysReader(table, false),
    toJson(instance, depth) {
      layout.toJson = (layout.compile && !keeps && generateToJson(layout)) || toJson;
      return layout.toJson(instance, depth);
    },
    fill: untilWarm(general.fill, () => withFilling().fill),
    argumentFor: untilWarm(general.argumentFor, () => withFilling().argumentFor),
  };
  return layout;
}
