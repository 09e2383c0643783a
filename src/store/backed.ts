import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { type Class, NODE, nameOf } from '../base/protocol.js';
import { loading, settings } from '../base/state.js';
import { acceptCode, glueScope } from '../codegen/accept-code.js';
import { generateAccessor } from '../codegen/accessor-code.js';
import { managedAs, nearestProperty } from '../descriptor/lookup.js';
import { layoutOf, type ModelInstance, type ModelType } from '../instance/layout.js';
import { type Node, nodeFor, nodeOf } from '../instance/node.js';
import { gather, Refusal } from '../issue/refusal.js';
import { throwRefusal, toError, type ValidationError } from '../issue/validation-error.js';
import type { AnyModel } from '../model/types.js';
import { childOf } from '../value/parts.js';
import { JSON_DATA } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { ABSENT, WRITE } from '../value/symbols.js';
import { assertWritable, checkChange } from '../write/check.js';
import { linkInside, unlinkInside } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import { routeOf, type Write, writeAttribute, writeJournalled } from '../write/write.js';
import { loaderOf, serialiserOf } from './stored-fields.js';

/** Where backed instances keep one attribute. */
export interface Cell<Key> {
  /** Its JSON form. */
  read(key: Key): unknown;
  /** Stores a checked JSON form. Call `enlist` first, so that an invariant can undo it. */
  write(key: Key, json: unknown): void;
}

/** Where backed instances keep their values. */
export interface Store<Key> {
  /** One for each attribute of `storageOf`, in that order. */
  readonly cells: readonly Cell<Key>[];
  /** The error to throw when the model refuses what was read. */
  refused(key: Key, error: ValidationError): Error;
}

/** Makes and knows the instances that one store backs. */
export interface Backing<Target, Key> {
  /** An instance that holds only `key`. `forms` are checked, shown to its constructor, and dropped. */
  open(key: Key, forms: unknown[]): Target;
  /** The key of an instance that `open` made; `undefined` for anything else. */
  keyOf(value: unknown): Key | undefined;
}

const KEY = Symbol('key');

/** Holds the stored forms while the constructor runs. */
const OPENING = Symbol('opening');

type Backed = ModelInstance & { [OPENING]?: unknown[] | undefined };

function refuseInPlace(instance: object, field: RuntimeField): never {
  const problem = 'is stored elsewhere and cannot be changed in place: assign a new value';
  throw new AttributeError(instance, field.name, problem);
}

/** Refuses every write inside a value that was read, as none would reach the store. */
function protect(instance: ModelInstance, field: RuntimeField, stored: unknown): void {
  const found = childOf(field, stored);
  if (found) linkInside(found[1], found[0]).refuseWrite = () => refuseInPlace(instance, field);
}

/** The getter of a slot: it reads from the store, and checks what it gets. */
function getterOf<Key>(field: RuntimeField, index: number, store: Store<Key>): () => unknown {
  const cell = store.cells[index] as Cell<Key>;

  function finish(instance: Backed, stored: unknown): unknown {
    if (stored instanceof Refusal) {
      const error = toError(instance, gather(undefined, stored, field.name));
      throw store.refused(instance[KEY] as Key, error);
    }
    protect(instance, field, stored);
    return stored;
  }

  function get(this: Backed): unknown {
    const opening = this[OPENING];
    if (opening) return opening[index];
    return finish(this, field.accept(cell.read(this[KEY] as Key), JSON_DATA, 1));
  }

  if (!settings.compile) return get;
  const scope = glueScope({ KEY, OPENING, source: JSON_DATA, partDepth: 1, cell, finish, get });
  const body = `return function readCell() {
    if (this[OPENING] !== undefined) return get.call(this);
    let value = cell.read(this[KEY]), prepared;
    ${acceptCode(scope, field, 'value', 'json', 'finish(this, value);')}
    return ${field.isMutable ? 'finish(this, value)' : 'value'};
  };`;
  return scope.run<() => unknown>('backed', body) ?? get;
}

/**
 * Gives a field's attribute the setter that a model has, for an instance that nothing observes.
 * A wrapper or an override of the user's keeps its own.
 */
function installFastSetter(prototype: object, field: RuntimeField): void {
  if (managedAs(prototype, field.name) !== (field as object)) return;
  const isDirect = `this[OPENING] === undefined && this[NODE] !== null && routeOf(this[NODE], field) === 'direct'`;
  const accessor = generateAccessor(field, { isDirect }, { OPENING, routeOf, field });
  if (!accessor) return;
  const inherited = nearestProperty(prototype, field.name);
  Object.defineProperty(prototype, field.name, { ...inherited, set: accessor.set });
}

/** The store may change at any time, so the node links to no value and keeps nothing worked out. */
function detach(instance: ModelInstance): void {
  const node = nodeFor(instance);
  unlinkInside(node);
  node.isLinked = true;
  if (node.layout?.frozen) node.frozenBy++;
  const never = { get: () => undefined, set() {} };
  Object.defineProperties(node, { cache: never, snapshot: never });
}

/**
 * Gives instances of a model whose values live in a store: each read asks it, and each checked
 * write goes to it. Invariants, watchers, `assign`, `copy` and `toJSON` work on them as usual.
 */
export function backedBy<Target extends AnyModel, Key>(
  model: Class<Target>,
  store: Store<Key>,
): Backing<Target, Key> {
  const layout = layoutOf('backedBy', model, 'function');
  const fields = layout.storedFields;
  const type = class extends (model as unknown as new () => object) {} as ModelType;
  const load = loaderOf(type);

  assertArgument(
    store?.cells?.length === fields.length,
    'backedBy',
    'expected one cell for each attribute',
  );
  const outlets = new Map(
    fields.map((field, index) => [
      field,
      { cell: store.cells[index] as Cell<Key>, serialise: serialiserOf(model, field) },
    ]),
  );

  function send(instance: Backed, field: RuntimeField, stored: unknown): void {
    const outlet = outlets.get(field);
    outlet?.cell.write(instance[KEY] as Key, outlet.serialise(stored));
  }

  /** The journalled route, where the store's own rollback does the undoing. */
  function sendJournalled(
    instance: Backed,
    node: Node,
    field: RuntimeField,
    stored: unknown,
  ): void {
    // Another writer may have set it since `store` looked.
    const checked = checkChange(instance, field, stored);
    if (checked instanceof Refusal) throwRefusal(instance, field.name, checked);
    // The old value costs a read, which only watchers and holders need.
    const isCompared = node.observers ?? node.sharers?.size;
    const before = isCompared ? field.held(instance) : undefined;
    if (!checked || (isCompared && before === stored)) return;
    const added = [stored];
    const swap: Write['swap'] = (_from, to) => to === added && send(instance, field, stored);
    writeJournalled(instance, node, {
      field,
      key: field.name,
      removed: [before],
      added,
      swap,
      isElsewhere: true,
    });
  }

  function writeThrough(holder: object, field: RuntimeField, stored: unknown): void {
    const instance = holder as Backed;
    if (instance[OPENING] || !outlets.has(field)) {
      writeAttribute(instance, field, stored);
      return;
    }
    const node = nodeOf(instance) as Node;
    assertWritable(node, field.name);
    const child = childOf(field, stored)?.[1];
    const inside = child && !loading.handedIn.has(child) ? nodeOf(child) : undefined;
    // The stand-in of a fallback is stored because it is being changed in place.
    if (inside?.storeStandIn ?? inside?.refuseWrite) refuseInPlace(instance, field);
    // A value that is kept elsewhere has no links to undo.
    const route = routeOf(node, { leads: field.leads, isMutable: false });
    if (route === 'direct' && !field.options.once) send(instance, field, stored);
    else atomically(() => sendJournalled(instance, node, field, stored));
  }

  Object.defineProperty(type, 'name', { value: nameOf(model) });
  // `copy` and `equals` go by the constructor, so a copy is an ordinary instance.
  Object.defineProperties(type.prototype, {
    constructor: { value: model },
    [NODE]: { value: null, writable: true },
    [WRITE]: { value: writeThrough },
  });
  fields.forEach((field, index) => {
    Object.defineProperty(type.prototype, field.slot, {
      get: getterOf(field, index, store),
      set(this: Backed, stored: unknown) {
        if (!(OPENING in this)) Object.assign(this, { [OPENING]: [], [KEY]: undefined });
        if (this[OPENING]) this[OPENING][index] = stored;
        else send(this, field, stored === ABSENT ? undefined : stored);
      },
    });
    if (!layout.hasOwnRules) installFastSetter(type.prototype, field);
  });

  return {
    open(key, forms) {
      const instance: Backed = load(forms);
      detach(instance);
      // The constructor may have kept a part of its values.
      for (const field of layout.mutableFields) protect(instance, field, field.held(instance));
      return Object.assign(instance, { [OPENING]: undefined, [KEY]: key }) as unknown as Target;
    },
    keyOf: (value) => (value instanceof type ? (value[KEY] as Key) : undefined),
  };
}
