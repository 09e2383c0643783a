import { assertNaming, type Naming, rename } from '../base/naming.js';
import { type Class, LAYOUT } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { layoutOf, type ModelInstance, type ModelType } from '../instance/layout.js';
import { nodeOf } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import { gather, Refusal, type StockCode } from '../issue/refusal.js';
import {
  type Issue,
  throwRefusal,
  toError,
  type ValidationError,
} from '../issue/validation-error.js';
import type { AnyModel } from '../model/types.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { refuseAs } from '../value/wording.js';
import { atomically } from '../write/transaction.js';
import { documentMakerOf, type ToDocument } from './document.js';
import { type FieldShape, shapeOf } from './field-shape.js';
import { markOf, sameMark } from './marks.js';
import { formatError, loaderOf, serialiserOf } from './stored-fields.js';

/** One attribute of a model, as a store sees it. */
export interface StoredAttribute {
  /** Its name. What `unknown: 'keep'` kept counts as a last attribute, named `'...'`. */
  readonly name: string;
  readonly shape: FieldShape;
  /** Its name in a convention. One that is unknown is refused. */
  nameIn(naming: Naming): string;
  /** What an instance holds, as the field gives it, whatever wraps or overrides the attribute. */
  read(instance: AnyModel): unknown;
  /**
   * The JSON form of what an instance holds; `undefined` if nothing, whatever its fallback.
   * A value that `load` would turn into another is refused.
   */
  jsonOf(instance: AnyModel): unknown;
  /** The JSON form that a value would have if it were assigned. A refusal is thrown. */
  jsonFor(value: unknown): unknown;
  /** Whether two of its marks stand for the same value. */
  same(left: unknown, right: unknown): boolean;
  /** The error for a value that does not fit a store's `format`. `path` leads into the value. */
  formatError(
    message: string,
    format: string,
    path?: readonly (string | number)[],
  ): ValidationError;
  /** The issue for a rule that only the store can check, in the words of `message` or `configure`. */
  issue(code: StockCode, message: string): Issue;
}

/** A model taken apart into attributes. Every array here is in the order of `attributes`. */
export interface ModelStorage<Target> {
  readonly attributes: readonly StoredAttribute[];
  /** Checks one JSON form per attribute and makes an instance. It uses the array up. */
  load(forms: unknown[]): Target;
  /** The JSON of a whole instance with those forms, unchecked: the form of a model that holds one. */
  document(forms: readonly unknown[]): unknown;
  /** Records each attribute's value, at any depth, so that `same` can tell a later change. */
  marks(instance: Target): unknown[];
  /** Whether an invariant ties its attributes together, so that two good writes could make a bad whole. */
  readonly hasInvariants: boolean;
  /** Runs writes that give instances what the store has chosen, such as keys. They are one commit, and no step of a `history`. */
  adopt<Result>(writes: () => Result): Result;
  /** The other instance whose state `restore` has given to this one, since this was last asked. */
  restoredFrom(instance: Target): Target | undefined;
  /** The instance itself, out of any reactive wrapper, if it has exactly these attributes. */
  own(value: unknown): Target | undefined;
}

function asStore<Result>(writes: () => Result): Result {
  return atomically(() => {
    const outer = activity.isStoreWriting;
    activity.isStoreWriting = true;
    try {
      return writes();
    } finally {
      activity.isStoreWriting = outer;
    }
  });
}

/**
 * Takes a model apart, for code that keeps its instances one attribute at a time.
 *
 * @example
 * const { attributes, load } = a.storageOf(Book);
 * const again = load(attributes.map((attribute) => attribute.jsonOf(book)));
 */
export function storageOf<Target extends AnyModel>(model: Class<Target>): ModelStorage<Target> {
  const layout = layoutOf('storageOf', model, 'function');
  const fields = layout.storedFields;
  const shapes = new Map<RuntimeField, FieldShape>();
  const attributes = fields.map((field): StoredAttribute => {
    const serialise = serialiserOf(model, field);
    return {
      name: field.name,
      shape: shapeOf(field, shapes),
      nameIn(naming) {
        assertNaming(model.name, naming);
        return rename(field.name, naming);
      },
      read: (instance) => field.get(instance),
      jsonOf: (instance) => serialise(field.held(instance)),
      jsonFor(value) {
        const stored = field.accept(value, VALUES, 1);
        if (stored instanceof Refusal) throwRefusal(model, field.name, stored);
        return field.toJson(stored, 1);
      },
      same: (left, right) => sameMark(field, left, right),
      formatError: (message, format, path = []) =>
        formatError(model, [field.name, ...path], message, format),
      issue: (code, message) =>
        toError(model, gather(undefined, refuseAs(field, code, message), field.name))
          .issues[0] as Issue,
    };
  });
  let toDocument: ToDocument | undefined;
  const storage: ModelStorage<ModelInstance> = {
    attributes,
    load: loaderOf(model as unknown as ModelType),
    document(forms) {
      toDocument ??= documentMakerOf(layout);
      return toDocument(forms);
    },
    marks: (instance) => fields.map((field) => markOf(field, instance)),
    hasInvariants: layout.invariants.length > 0,
    adopt: asStore,
    restoredFrom(instance) {
      const node = nodeOf(instance);
      const origin = node?.restoredFrom;
      if (node) node.restoredFrom = undefined;
      return origin as ModelInstance | undefined;
    },
    own: (value) =>
      value instanceof model && (value as unknown as ModelInstance)[LAYOUT] === layout
        ? unwrap(value as unknown as ModelInstance)
        : undefined,
  };
  return storage as unknown as ModelStorage<Target>;
}
