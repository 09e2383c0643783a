import { isRecord } from '../base/data.js';
import { readOptions } from '../base/options.js';
import { LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import { cut, show } from '../base/show.js';
import { loadersOf } from '../codegen/loaders.js';
import { toField } from '../field/to-field.js';
import { layoutOf, type ModelInstance, type ModelType } from '../instance/layout.js';
import { fieldsUnder } from '../instance/places.js';
import { assertFieldNames } from '../instance/undeclared.js';
import { MAX_DEPTH, Refusal, refuseWith } from '../issue/refusal.js';
import { toError, ValidationError } from '../issue/validation-error.js';
import { frozenJson } from '../kind/json.js';
import { orThrow } from '../load/construct.js';
import type { AnyModel, FieldsOf } from '../model/types.js';
import { clone } from '../value/clone.js';
import { JSON_DATA } from '../value/source.js';
import type { Place, RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import { PatchWrites } from './patch-writes.js';
import { Failure, PatchedDocument } from './patched-document.js';
import { carryOut, type PlannedWrite } from './plan.js';
import { restoreTo } from './restore.js';
import { Folded, readPointer } from './unfold.js';

/** The options of `applyPatch`. */
export interface ApplyPatchOptions<Name = string> {
  /** The attributes that the patch may read and change. Any other path in it is an issue. */
  only?: readonly Name[] | undefined;
}

function malformed(problem: string): never {
  throw new Failure('patch', problem);
}

/** Whether a path stays inside the attributes that `only` names. A write to a computed one changes nothing. */
function isAllowed(
  places: Place,
  path: readonly string[],
  only: readonly string[],
  isRead: boolean,
  keeps: boolean,
): boolean {
  let claim: Place | RuntimeField | undefined = places;
  for (const key of path) if (claim instanceof Map) claim = claim.get(key);
  // An object on the way to fields stands for them all, and for the keys that are kept in it.
  if (!claim || (claim instanceof Map && keeps)) return false;
  return fieldsUnder(claim).every(
    ({ name, computation }) => only.includes(name) || (computation && !isRead),
  );
}

function perform(
  document: PatchedDocument,
  operation: unknown,
  allow: (path: string[], isRead: boolean) => void,
): void {
  if (!isRecord(operation)) malformed('expected an object');
  const { op, path: pointer, from: source, value } = operation;
  const path = readPointer(pointer) ?? malformed('expected a path such as "/lines/0/count"');
  if (op === 'move' || op === 'copy') {
    const from = readPointer(source) ?? malformed('expected a from such as "/lines/0"');
    allow(from, true);
    allow(path, false);
    document[op](from, path);
  } else if (op === 'remove') {
    allow(path, false);
    if (!path.length) malformed('the whole cannot be removed');
    document.remove(path);
  } else if (op === 'add' || op === 'replace' || op === 'test') {
    allow(path, op === 'test');
    if (value === undefined) malformed('expected a value');
    const json = frozenJson(value, 0);
    if (json instanceof Refusal)
      malformed(`expected a value of JSON, at most ${MAX_DEPTH} levels deep`);
    document[op](path, clone(json, 0));
  } else malformed('expected the op add, remove, replace, move, copy or test');
}

/** The error for an operation that cannot be done. The `limit` of its issue is the operation's index. */
function errorFor(
  instance: object,
  operation: unknown,
  index: number,
  { code, problem }: Failure,
): Error {
  const { op, path } = Object(operation);
  const name =
    typeof op === 'string' && typeof path === 'string' ? ` (${cut(op, 10)} ${show(path)})` : '';
  const message = `operation ${index}${name}: ${problem}`;
  return new ValidationError(nameOf(instance), [{ path: [], code, message, limit: index }]);
}

function applyAll(
  instance: ModelInstance,
  operations: unknown[],
  only: readonly string[] | undefined,
): void {
  const { places, unknown } = instance[LAYOUT];
  const type = instance.constructor as ModelType;
  const root = new Folded(toField('applyPatch', type), '', () => instance);
  const document = new PatchedDocument(root);
  function allow(path: string[], isRead: boolean): void {
    if (!only || isAllowed(places, path, only, isRead, unknown === 'keep')) return;
    throw new Failure('unknown', 'the path is not among those that the patch may use');
  }
  const node = linkInside(instance);
  let index = 0;
  try {
    for (; index < operations.length; index++) perform(document, operations[index], allow);
    index--;
    if (document.root === root) return;
    if (document.originOf(document.root) !== root) {
      const whole = loadersOf(type).json(document.jsonOf(document.root, 'input'), JSON_DATA, 0);
      restoreTo(instance, orThrow(type, whole), false);
      return;
    }
    const plan: PlannedWrite[] = [];
    orThrow(
      type,
      new PatchWrites(document, node).attributes(plan, instance, document.root as Properties, 0),
    );
    carryOut(plan);
  } catch (error) {
    throw error instanceof Failure ? errorFor(instance, operations[index], index, error) : error;
  }
}

/**
 * Applies a JSON Patch (RFC 6902) in place, all or none, and returns the instance. Paths and values
 * are those of the JSON form. The rules see only the result.
 *
 * @example
 * a.applyPatch(book, [{ op: 'replace', path: '/price', value: 5 }], { only: ['price'] });
 * @throws ValidationError for every failure. A malformed operation has the code `patch`, and a failed test `test`.
 */
export function applyPatch<Target extends AnyModel>(
  instance: Target,
  operations: unknown,
  options?: NoInfer<ApplyPatchOptions<keyof FieldsOf<Target> & string>>,
): Target {
  layoutOf('applyPatch', instance);
  const target = instance as unknown as ModelInstance;
  const { only } = readOptions('applyPatch', options, { only: 'array' });
  assertFieldNames('applyPatch', target, only ?? []);
  if (!Array.isArray(operations))
    throw toError(target, refuseWith('type', 'expected an array of operations', 'array'));
  atomically(() => applyAll(target, operations, only));
  return instance;
}
