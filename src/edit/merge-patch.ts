import { isPlainObject } from '../base/data.js';
import { readOptions } from '../base/options.js';
import { INSTANCE_BRAND } from '../base/protocol.js';
import { layoutOf, type ModelInstance } from '../instance/layout.js';
import { assertFieldNames } from '../instance/undeclared.js';
import { Refusal, refuseWith } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import type { AnyModel, FieldsOf } from '../model/types.js';
import { mergeInstance } from '../operation/merge.js';
import type { TextOptions } from '../value/source.js';
import { atomically } from '../write/transaction.js';
import { mergeText } from './merge-text.js';

/** The options of `mergePatch`. */
export interface MergePatchOptions<Name = string> {
  /** The attributes that the patch may change. Any other key in it is an issue. */
  only?: readonly Name[] | undefined;
  /**
   * `true`, or the options of `parseText`, for an edit form. A blank clears, and a missing key changes
   * nothing, except that in a form a box or list that `only` names is emptied.
   */
  text?: boolean | TextOptions | undefined;
}

/**
 * Applies a JSON Merge Patch (RFC 7386), all or none, and returns the instance. Nested models and
 * dicts merge, and lists are replaced. `null` is stored where it is allowed, and else removes.
 *
 * @example
 * a.mergePatch(user, await request.json(), { only: ['name', 'address'] });
 */
export function mergePatch<Target extends AnyModel>(
  instance: Target,
  body: unknown,
  options?: NoInfer<MergePatchOptions<keyof FieldsOf<Target> & string>>,
): Target {
  layoutOf('mergePatch', instance);
  const target = instance as unknown as ModelInstance;
  const { only, text } = readOptions('mergePatch', options, {
    only: 'array',
    text: 'boolean|object',
  });
  assertFieldNames('mergePatch', target, only ?? []);
  if (text) {
    atomically(() => mergeText(target, body, text === true ? undefined : text, only));
    return instance;
  }
  if (!isPlainObject(body) || INSTANCE_BRAND in body) {
    const advice = INSTANCE_BRAND in Object(body) ? '; for an instance use assign' : '';
    throw toError(target, refuseWith('type', `expected a JSON object${advice}`, 'object'));
  }
  atomically(() => {
    const writes: (() => void)[] = [];
    const result = mergeInstance(target, body, { writes, strays: 0 }, 0, only);
    if (result instanceof Refusal) throw toError(target, result);
    for (const write of writes) write();
  });
  return instance;
}
