// Any field as the root of a document. No instance holds its value, so this file does what one would.

import { loading } from '../base/state.js';
import { loadersOf } from '../codegen/loaders.js';
import { parsersOf } from '../codegen/parsers.js';
import { IN_ARRAY } from '../collection/storage.js';
import { FieldDescriptor } from '../field/field.js';
import { toField } from '../field/to-field.js';
import type { ModelType } from '../instance/layout.js';
import { type Node, nodeFor } from '../instance/node.js';
import { missing, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { asGroup, cellFor } from '../text/cells.js';
import { childOf, kindNameOf, modelOf, partsOf, resolve } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { bind } from '../write/bind.js';
import { linkInside } from '../write/links.js';

/** A field, a model or a schema, ready to take a whole document. */
interface Root {
  /** Stands where messages expect a class. */
  readonly subject: object;
  /** The value as users see it, or a `Refusal`. */
  load(data: unknown, source: Source): unknown;
}

/** What messages call a field: its kind, and the models directly in it, as in `list(User)`. */
function subjectOf(field: RuntimeField): object {
  // The target of a `ref` may not exist until there is a message to give.
  const get = (): string => {
    const parts = partsOf(field);
    return parts.some(modelOf) ? `${field.kind}(${parts.map(kindNameOf).join(', ')})` : field.kind;
  };
  return Object.defineProperty(() => {}, 'name', { get });
}

/** A container of one value, which runs the `check` of each union and reference around it again. */
function holderField(field: RuntimeField, subject: object): RuntimeField {
  function recheck({ target }: Node): void {
    resolve(field, target[0], ([around, stored]) => {
      const result = around.finish(stored);
      if (result instanceof Refusal) throw toError(subject, result);
    });
  }
  const spec: ContainerSpec = {
    sort: 'container',
    kind: 'root',
    ...IN_ARRAY,
    parts: () => [field],
    partAt: () => field,
  };
  return Object.assign(new FieldDescriptor(spec, {}), { recheck });
}

/**
 * The `ChildKeys` of that container. It gives no key, so its index does not show in the path of an
 * issue.
 */
const NO_KEYS = { of: () => [], add() {}, remove() {} };

function fieldRoot(field: RuntimeField): Root {
  const { parsers } = parsersOf(() => field);
  const subject = subjectOf(field);
  const holder = holderField(field, subject);

  /** Makes the rules in and around a new value hold for later writes inside it. */
  function bindValue(stored: unknown, hasUnbound: boolean): void {
    const [owner, target] = childOf(field, stored) ?? [];
    // An instance that came as the whole input is the user's, and gets no rules from here.
    if (!target || loading.handedIn.has(target)) return;
    if (hasUnbound) bind({ target, field: owner });
    if (!field.hasInnerRules) return;
    const node = Object.assign(nodeFor([stored], holder), {
      instance: subject,
      childKeys: NO_KEYS,
    });
    linkInside(node.target, holder);
  }

  return {
    subject,
    load(data, source) {
      const known = loading.unbound;
      const input = source.text ? cellFor(field, asGroup(data), source, 1) : data;
      const stored = parsers[source.shape](input as never, source, 1);
      if (stored instanceof Refusal) return stored;
      // A fallback is worked out from an instance.
      if (stored === undefined && field.options.fallback) return missing();
      const hasUnbound = loading.unbound !== known;
      if (field.isMutable && (hasUnbound || field.hasInnerRules)) bindValue(stored, hasUnbound);
      return field.read(stored, subject);
    },
  };
}

function modelRoot(type: ModelType): Root {
  const loaders = loadersOf(type);
  return { subject: type, load: (data, source) => loaders[source.shape](data, source, 0) };
}

const roots = /* @__PURE__ */ new WeakMap<object, Root>();

/** The root for whatever serves as a field. Anything else is refused in the name of `caller`. */
export function rootOf(caller: string, like: unknown): Root {
  let root = roots.get(like as object);
  if (!root) {
    const field = toField(caller, like);
    const model = modelOf(field);
    root = model ? modelRoot(model as ModelType) : fieldRoot(field);
    roots.set(like as object, root);
  }
  return root;
}
