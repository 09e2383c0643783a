import { type AnyModel, ValidationError } from '../../index.js';
import { assertArgument, type RowName } from '../errors.js';
import type { Column, ColumnType } from '../table/column.js';
import type { Plan } from '../table/plan.js';
import { bytesOf } from './bytes.js';

/** The JSON forms of a row's key columns. */
export type Key = readonly unknown[];

/** Whether a column of the type could hold a value, whatever the model's rules. */
const HOLDS: Partial<Record<ColumnType, (value: unknown) => boolean>> = {
  text: (value) => typeof value === 'string',
  integer: Number.isSafeInteger,
  real: Number.isFinite,
  bigint: (value) => typeof value === 'bigint',
};

function partOf(caller: string, { attribute, natural }: Column, value: unknown): unknown {
  assertArgument(value != null, caller, `expected a key with a value for ${attribute.name}`);
  try {
    return attribute.jsonFor(value);
  } catch (error) {
    // A row whose key breaks the model can still be asked for, and removed.
    if (!(error instanceof ValidationError) || !HOLDS[natural]?.(value)) throw error;
    return natural === 'bigint' ? String(value) : value;
  }
}

/** Refuses an operation that reaches a row by its key, if the table has none. */
export function assertKeyed({ name, key }: Plan, caller: string): void {
  assertArgument(key.length, caller, `the table ${name} has no key: name one with the option key`);
}

/** Refuses an insert after which a row has no key. */
export function assertGenerated({ name, generatedKey }: Plan, hasKey: boolean): void {
  const problem = `the table generated no ${generatedKey?.name}: give one, or see verify()`;
  assertArgument(hasKey || !generatedKey, name, problem);
}

function valuesOf(plan: Plan, caller: string, given: unknown): unknown[] {
  assertKeyed(plan, caller);
  const { key } = plan;
  const names = key.map(({ attribute }) => attribute.name);
  let values = [given];
  if (Array.isArray(given)) values = given;
  else if (typeof given === 'object' && given && names.some((name) => name in given)) {
    values = names.map((name) => Reflect.get(given, name));
  }
  assertArgument(values.length === key.length, caller, `expected a key of ${names.join(' and ')}`);
  return values;
}

/** The key that a user gave: a value, or an array or object of values. */
export function readKey(plan: Plan, caller: string, given: unknown): Key {
  const values = valuesOf(plan, caller, given);
  return plan.key.map((column, index) => partOf(caller, column, values[index]));
}

/**
 * The keys to try when a row is removed. `audit` names a row whose key the model would change by
 * that key as it is stored, so that one goes first.
 */
export function keysToRemove(plan: Plan, given: unknown): Key[] {
  const key = readKey(plan, 'remove', given);
  const asGiven = valuesOf(plan, 'remove', given).map((value, index) =>
    typeof value === typeof key[index] && HOLDS[plan.key[index]?.type as ColumnType]
      ? value
      : key[index],
  );
  return asGiven.some((value, index) => value !== key[index]) ? [asGiven, key] : [key];
}

/** The key that an instance holds. */
export function keyOf(plan: Plan, caller: string, instance: AnyModel): Key {
  assertKeyed(plan, caller);
  const { key, model } = plan;
  const parts = key.map(({ attribute }) => attribute.jsonOf(instance));
  assertArgument(
    parts.every((part) => part != null),
    caller,
    `this ${model.name} has no key yet: insert it first`,
  );
  return parts;
}

/** A part of a key as users give it. */
export function keyValue({ natural, encoding }: Column, json: unknown): unknown {
  if (natural === 'bytes' && typeof json === 'string') return bytesOf(json, encoding);
  return natural === 'bigint' && /^-?\d+$/.test(String(json)) ? BigInt(json as string) : json;
}

/** A row as errors name it. */
export function nameRow({ name, key: columns }: Plan, key: Key): RowName {
  const values = columns.map((column, index) => keyValue(column, key[index]));
  const parts = columns.map((column, index) => {
    const value = values[index] ?? null;
    return `${column.name} = ${typeof value === 'string' ? JSON.stringify(value.slice(0, 80)) : value}`;
  });
  const entries = columns.map(({ attribute }, index) => [attribute.name, values[index]]);
  return {
    table: name,
    key: columns.length > 1 ? Object.fromEntries(entries) : values[0],
    label: parts.length ? `${name}[${parts.join(', ')}]` : name,
  };
}
