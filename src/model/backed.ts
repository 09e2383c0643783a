import { AttributeError } from '../descriptor/attribute-error.js';
import type { Class } from '../descriptor/protocol.js';
import type { Engine } from '../field/field.js';
import { JSON_DATA } from '../field/kind.js';
import { gather, Refusal } from '../field/refusal.js';
import { WRITE } from '../field/slot.js';
import { toError, type ValidationError } from '../field/validation-error.js';
import { type Instance, layoutOf, type ModelType } from './layout.js';
import { observe, release } from './links.js';
import { NODE, Node, nodeFor, nodeOf, traffic, withChild } from './node.js';
import { loaderOf, storedFields } from './stored-fields.js';
import { atomically } from './transaction.js';
import type { AnyModel } from './types.js';
import { assertWritable, derived, write, writeAttribute } from './write.js';

/** Where backed instances keep their values. `index` counts the attributes of `storageOf`. */
export interface Store<Key> {
  /** The JSON form of one attribute. */
  read(key: Key, index: number): unknown;
  /** Stores a checked JSON form. Call `enlist` first, so that an invariant can undo it. */
  write(key: Key, index: number, json: unknown): void;
  /** The error to throw when the model refuses what `read` gave. */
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
function protect(instance: Instance, field: Engine, stored: unknown): void {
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

  function read(instance: Backed, field: Engine, index: number): unknown {
    const key = instance[KEY] as Key;
    const stored = field.accept(store.read(key, index), JSON_DATA, 1);
    if (stored instanceof Refusal) {
      throw store.refused(key, toError(model, gather(undefined, stored, field.name)));
    }
    if (field.deep) protect(instance, field, stored);
    return stored;
  }

  function send(instance: Backed, field: Engine, stored: unknown): void {
    store.write(instance[KEY] as Key, fields.indexOf(field), field.toJson(stored, 1));
  }

  /** The write path of a model, where the store's own rollback does the undoing. */
  function sendAtomically(instance: Backed, field: Engine, stored: unknown, heard: boolean): void {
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

  function writeThrough(this: Backed, field: Engine, stored: unknown): void {
    if (this[DRAFT] || layout.byName.get(field.name) !== field) {
      writeAttribute(this, field, stored);
      return;
    }
    const node = nodeOf(this) as Node;
    assertWritable(node, field.name);
    const heard = !!node.observer || node.parents.length > 0;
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
      get(this: Backed) {
        const draft = this[DRAFT];
        return draft ? draft[index] : read(this, field, index);
      },
      set(this: Backed, stored: unknown) {
        if (!(DRAFT in this)) Object.assign(this, { [DRAFT]: [], [KEY]: undefined });
        if (this[DRAFT]) this[DRAFT][index] = stored;
      },
    });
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
