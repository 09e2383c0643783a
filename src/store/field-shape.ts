import type { Class } from '../base/protocol.js';
import type { IssueCode } from '../issue/refusal.js';
import type { SqlType } from '../value/options.js';
import { leafOf, modelOf, partsOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';

/** What a store needs to know of a field to make room for its values. */
export interface FieldShape {
  /** The name of its factory; `'model'` for a nested model, `'schema'` for a Standard Schema. */
  readonly kind: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** The column type that `defineField` was given. */
  readonly sql: SqlType | undefined;
  /** The class, if it is a nested model. */
  readonly model: Class | undefined;
  /** Whether it is or holds a secret. */
  readonly sensitive: boolean;
  /** The limits of its stock rules, by issue code. A kind made by `defineField` has none. */
  readonly limits: { readonly [Code in IssueCode]?: unknown };
  /** The fields that it is made of. In a recursive model they lead back to the same object. */
  readonly parts: readonly FieldShape[];
}

/** The shape of a field, with every `ref` looked up. `known` holds the shapes made so far. */
export function shapeOf(field: RuntimeField, known: Map<RuntimeField, FieldShape>): FieldShape {
  let shape = known.get(field);
  if (!shape) {
    const { kind, options, sensitive, rules } = field;
    const parts: FieldShape[] = [];
    const limits = Object.fromEntries(rules.map(({ code, limit }) => [code, limit]));
    shape = {
      kind,
      options,
      sql: leafOf(field)?.custom?.sql,
      model: modelOf(field),
      sensitive,
      limits,
      parts,
    };
    known.set(field, shape);
    for (const part of partsOf(field)) parts.push(shapeOf(part, known));
  }
  return shape;
}
