import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { generate } from '../base/generate.js';
import type { Class } from '../base/protocol.js';
import type { Accessor } from '../descriptor/install.js';
import { managedAs, nearestProperty } from '../descriptor/lookup.js';
import type { RuntimeField } from '../field/field.js';
import { acceptCode, accessorCode, scopeOf } from '../field/glue.js';
import { JSON_DATA } from '../field/kind.js';
import { ABSENT, WRITE } from '../field/slot.js';
import { type Instance, layoutOf, type ModelType } from '../instance/layout.js';
import { NODE, Node, nodeFor, nodeOf, traffic, withChild } from '../instance/node.js';
import type { AnyModel } from '../instance/types.js';
import { gather, Refusal } from '../issue/refusal.js';
import { toError, type ValidationError } from '../issue/validation-error.js';
import { observe, release } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import { assertWritable, derived, write, writeAttribute } from '../write/write.js';
import { loaderOf, serialiserOf, storedFields } from './stored-fields.js';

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

/** Refuses every write inside a value that was read, as none would reach the store. */
function protect(instance: Instance, field: RuntimeField, stored: unknown): void {
  withChild(field, stored, (child, container) => {
    const guard = new Node(instance);
    guard.observer = {
      written() {
        const problem = 'is stored elsewhere and cannot be changed in place: assign a new value';
        throw new AttributeError(instance, field.name, problem);
      },
    };
    observe(child, container).parents.push(guard);
  });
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

  const scope = scopeOf({ KEY, DRAFT, Refusal, source: JSON_DATA, next: 1, cell, finish, get });
  const body = `return function(){if(this[DRAFT]!==undefined)return get.call(this);
let v=cell.read(this[KEY]);${acceptCode(scope, field, 'v', 'finish(this,v)')}
return ${field.deep ? 'finish(this,v)' : 'v'}}`;
  return generate('backed', scope, body) ?? get;
}

/**
 * Gives a field's attribute the setter that a model has, for a node that is quiet. A wrapper or
 * an override of the user's keeps its own.
 */
function quicken(prototype: object, field: RuntimeField): void {
  if (managedAs(prototype, field.name) !== field) return;
  const scope = scopeOf({ ABSENT, NODE, DRAFT, traffic, isHeard });
  const quiet = 'this[DRAFT]===undefined&&traffic.busy===0&&!isHeard(this[NODE])';
  const quick = generate<Accessor>(
    'backed',
    scope,
    `return${accessorCode(scope, field, { quiet })}`,
  );
  if (!quick) return;
  const inherited = nearestProperty(prototype, field.name);
  Object.defineProperty(prototype, field.name, { ...inherited, set: quick.set });
}

/** Whether a watcher or a parent must hear of a write. */
function isHeard(node: Node | null): boolean {
  return !node || node.frozen || node.observer !== undefined || node.parents.length > 0;
}

/** The store may change at any time, so the node links to no value and keeps no cache. */
function detach(instance: Instance): void {
  const node = nodeFor(instance);
  release(node);
  node.live = true;
  Object.defineProperty(node, 'cache', { get: () => new Map(), set() {} });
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
  const fields = storedFields(layout);
  const type = class extends (model as unknown as new () => object) {} as ModelType;
  const load = loaderOf(type, fields);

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
    heard: boolean,
  ): void {
    const { name, options, spec } = field;
    const before = heard || options.once ? field.held(instance) : undefined;
    // Another writer may have set it since `store` looked, and then `store` refuses.
    if (options.once && before !== undefined) field.store(instance, stored);
    else if (!heard || before !== stored) {
      const apply = (): void => send(instance, field, stored);
      write(instance, { apply, revert() {}, field, key: name, removed: [before], added: [stored] });
      const follower = spec.leads && layout.byName.get(spec.leads.name);
      follower?.set(instance, derived(field, stored, follower));
    }
  }

  function writeThrough(this: Backed, field: RuntimeField, stored: unknown): void {
    if (this[DRAFT] || !outlets.has(field)) {
      writeAttribute(this, field, stored);
      return;
    }
    const node = nodeOf(this) as Node;
    assertWritable(node, field.name);
    const heard = isHeard(node);
    if (heard || layout.guarded || traffic.busy || field.options.once || field.spec.leads) {
      atomically(() => sendAtomically(this, field, stored, heard));
    } else send(this, field, stored);
  }

  Object.defineProperty(type, 'name', { value: model.name });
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
        if (!(DRAFT in this)) Object.assign(this, { [DRAFT]: [], [KEY]: undefined });
        if (this[DRAFT]) this[DRAFT][index] = stored;
        else send(this, field, stored === ABSENT ? undefined : stored);
      },
    });
    if (!layout.guarded) quicken(type.prototype, field);
  });

  return {
    open(key, forms) {
      const instance: Backed = load(forms);
      detach(instance);
      // The constructor may have kept a part of the draft.
      for (const field of layout.deep) protect(instance, field, field.held(instance));
      return Object.assign(instance, { [DRAFT]: undefined, [KEY]: key }) as unknown as Target;
    },
    keyOf: (value) => (value instanceof type ? (value[KEY] as Key) : undefined),
  };
}
