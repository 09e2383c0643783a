import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { type Class, nameOf } from '../base/protocol.js';
import { activity, loading, settings } from '../base/state.js';
import type { Accessor } from '../descriptor/install.js';
import { managedAs, nearestProperty } from '../descriptor/lookup.js';
import { accessorCode } from '../field/accessor-code.js';
import { acceptCode, glueScope } from '../field/glue.js';
import type { RuntimeField, Tracker } from '../field/kind.js';
import { childOf } from '../field/parts.js';
import { JSON_DATA } from '../field/source.js';
import { ABSENT, TRACKER } from '../field/symbols.js';
import { isLeader } from '../instance/followers.js';
import { type Instance, layoutOf, type ModelType } from '../instance/layout.js';
import { NODE, type Node, nodeFor, nodeOf } from '../instance/node.js';
import type { AnyModel } from '../instance/types.js';
import { gather, Refusal } from '../issue/refusal.js';
import { toError, type ValidationError } from '../issue/validation-error.js';
import { modelTracker, writeWithFollower } from '../write/attribute.js';
import { linkInside, unlinkInside } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import { assertWritable } from '../write/write.js';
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
const DRAFT = Symbol('draft');

type Backed = Instance & { [DRAFT]?: unknown[] | undefined };

function refuseInPlace(instance: object, field: RuntimeField): never {
  const problem = 'is stored elsewhere and cannot be changed in place: assign a new value';
  throw new AttributeError(instance, field.name, problem);
}

/** Refuses every write inside a value that was read, as none would reach the store. */
function protect(instance: Instance, field: RuntimeField, stored: unknown): void {
  const found = childOf(field, stored);
  if (found) linkInside(found[1], found[0]).afterWrite = () => refuseInPlace(instance, field);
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
    const draft = this[DRAFT];
    if (draft) return draft[index];
    return finish(this, field.accept(cell.read(this[KEY] as Key), JSON_DATA, 1));
  }

  if (!settings.compile) return get;
  const scope = glueScope({ KEY, DRAFT, source: JSON_DATA, partDepth: 1, cell, finish, get });
  const body = `return function readCell() {
    if (this[DRAFT] !== undefined) return get.call(this);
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
  if (!settings.compile || managedAs(prototype, field.name) !== (field as object)) return;
  const scope = glueScope({ NODE, DRAFT, isObserved });
  const isUnobserved =
    'this[DRAFT] === undefined && activity.busy === 0 && !isObserved(this[NODE])';
  const accessor = scope.run<Accessor>(
    'backed',
    `return ${accessorCode(scope, field, { isUnobserved })};`,
  );
  if (!accessor) return;
  const inherited = nearestProperty(prototype, field.name);
  Object.defineProperty(prototype, field.name, { ...inherited, set: accessor.set });
}

/** Whether a watcher or a holder must hear of a write, or a frozen one forbids it. */
function isObserved(node: Node | null): boolean {
  return !node || node.frozenBy > 0 || node.observers !== undefined || !!node.sharers?.size;
}

/** The store may change at any time, so the node links to no value and keeps nothing worked out. */
function detach(instance: Instance): void {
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

  /** The write path of a model, where the store's own rollback does the undoing. */
  function sendAtomically(
    instance: Backed,
    field: RuntimeField,
    stored: unknown,
    observed: boolean,
  ): void {
    const { name, options } = field;
    const before = observed || options.once ? field.held(instance) : undefined;
    // Another writer may have set it since `store` looked, and then `store` refuses.
    if (options.once && before !== undefined) field.store(instance, stored);
    else if (!observed || before !== stored) {
      const apply = (): void => send(instance, field, stored);
      const replacement = { field, key: name, removed: [before], added: [stored] };
      writeWithFollower(instance, { ...replacement, apply, revert() {} });
    }
  }

  function writeThrough(holder: object, field: RuntimeField, stored: unknown): void {
    const instance = holder as Backed;
    if (instance[DRAFT] || !outlets.has(field)) {
      modelTracker.write(instance, field, stored);
      return;
    }
    const node = nodeOf(instance) as Node;
    assertWritable(node, field.name);
    // Only the draft of a fallback comes with this hook: it is being changed in place.
    const child = childOf(field, stored)?.[1];
    if (child && !loading.handedIn.has(child) && nodeOf(child)?.afterWrite)
      refuseInPlace(instance, field);
    const observed = isObserved(node);
    if (observed || layout.hasOwnRules || activity.busy || field.options.once || isLeader(field)) {
      atomically(() => sendAtomically(instance, field, stored, observed));
    } else send(instance, field, stored);
  }

  Object.defineProperty(type, 'name', { value: nameOf(model) });
  // `copy` and `equals` go by the constructor, so a copy is an ordinary instance.
  Object.defineProperties(type.prototype, {
    constructor: { value: model },
    [NODE]: { value: null, writable: true },
    [TRACKER]: { value: { ...modelTracker, write: writeThrough } satisfies Tracker },
  });
  fields.forEach((field, index) => {
    Object.defineProperty(type.prototype, field.slot, {
      get: getterOf(field, index, store),
      set(this: Backed, stored: unknown) {
        if (!(DRAFT in this)) Object.assign(this, { [DRAFT]: [], [KEY]: undefined });
        if (this[DRAFT]) this[DRAFT][index] = stored;
        else send(this, field, stored === ABSENT ? undefined : stored);
      },
    });
    if (!layout.hasOwnRules) installFastSetter(type.prototype, field);
  });

  return {
    open(key, forms) {
      const instance: Backed = load(forms);
      detach(instance);
      // The constructor may have kept a part of the draft.
      for (const field of layout.mutableFields) protect(instance, field, field.held(instance));
      return Object.assign(instance, { [DRAFT]: undefined, [KEY]: key }) as unknown as Target;
    },
    keyOf: (value) => (value instanceof type ? (value[KEY] as Key) : undefined),
  };
}
