// A snapshot shows values as they read. Behind it stands its past: the stored forms of that moment,
// kept keys included, in the shape of the stored value. All that walks stored values can walk a past.

import { Given } from '../base/given.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { sharedState } from '../base/state.js';
import type { Layout, ModelInstance } from '../instance/layout.js';
import type { Node } from '../instance/node.js';
import { childOf, containerOf, withResolved } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';

/** Keeps a past on its snapshot, where nothing that copies or prints can see it. */
class WithPast extends Given {
  readonly #past: object;

  constructor(snapshot: object, past: object) {
    super(snapshot);
    this.#past = past;
  }

  static pastOf(snapshot: object): object | undefined {
    return #past in snapshot ? snapshot.#past : undefined;
  }
}

/** The past of an instance. Its class has the slots of the model. */
class PastInstance {
  declare readonly values: unknown[];
  /** The instance's cache of that moment, with what has been computed since of the same values. */
  declare readonly cache: ReadonlyMap<unknown, unknown> | undefined;

  /** The node of the instance, which a snapshot must not keep alive. */
  declare readonly source: WeakRef<Node>;

  constructor(values: unknown[], node: Node) {
    node.weakSelf ??= new WeakRef(node);
    this.values = values;
    this.cache = node.cache;
    this.source = node.weakSelf;
  }
}

const pasts = /* @__PURE__ */ sharedState('pasts', {
  WithPast,
  PastInstance,
  classes: /* @__PURE__ */ new WeakMap<object, typeof PastInstance>(),
});

function pastClassOf(instance: ModelInstance): typeof PastInstance {
  const known = pasts.classes.get(instance.constructor);
  if (known) return known;
  const Past = class extends pasts.PastInstance {};
  const layout = instance[LAYOUT];
  Object.defineProperties(Past.prototype, {
    constructor: { value: instance.constructor },
    [LAYOUT]: { value: layout },
  });
  layout.storedFields.forEach(({ slot }, index) => {
    Object.defineProperty(Past.prototype, slot, {
      get(this: PastInstance) {
        return this.values[index];
      },
    });
  });
  pasts.classes.set(instance.constructor, Past);
  return Past;
}

/** The past behind a snapshot or a part of one; nothing for any other value. */
export function pastOf(snapshot: unknown): object | undefined {
  return typeof snapshot === 'object' && snapshot ? pasts.WithPast.pastOf(snapshot) : undefined;
}

/** The past of a stored value that a snapshot shows as `shown`. */
export function pastPart(part: RuntimeField, stored: unknown, shown: unknown): unknown {
  if (part.spec.sort === 'model' && stored) return pastOf(shown);
  return childOf(part, stored) ? withResolved(stored, pastOf(shown)) : stored;
}

/** The past of a node, given its new snapshot. The parts of that have theirs already. */
export function pastFor(node: Node, snapshot: Properties): object {
  const { target } = node;
  const container = containerOf(node.field);
  if (container) {
    return container.map(target as never, (item, key) =>
      pastPart(container.partAt(key), item, snapshot[key]),
    );
  }
  const { storedFields, fields, declared } = node.layout as Layout;
  const values = storedFields.map((field) =>
    pastPart(field, field.held(target), snapshot[field.name]),
  );
  if (declared.size > fields.length) node.cache ??= new Map();
  return new (pastClassOf(target as ModelInstance))(values, node);
}

/** Freezes a new snapshot, with its past behind it. */
export function withPast(snapshot: object, past: object): object {
  new pasts.WithPast(snapshot, past);
  return Object.freeze(snapshot);
}

/** The cache that an instance had when its past was taken. */
export function cacheOf(past: object): PastInstance['cache'] {
  return (past as PastInstance).cache;
}

/** The instance that a past was taken of, if that is still there. */
export function instanceOfPast(past: object): object | undefined {
  return past instanceof pasts.PastInstance ? past.source.deref()?.target : undefined;
}
