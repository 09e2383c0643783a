import { type AnyModel, type SqlType, ValidationError } from '../../index.js';
import { demand, type RowName } from '../errors.js';
import type { Column } from '../table/column.js';
import type { Plan } from '../table/plan.js';

/** The JSON forms of a row's key columns. */
export type Key = readonly unknown[];

/** Whether a column of the type could hold a value, whatever the model's rules. */
const HOLDS: Partial<Record<SqlType, (value: unknown) => boolean>> = {
  text: (value) => typeof value === 'string',
  integer: Number.isSafeInteger,
  real: Number.isFinite,
  bigint: (value) => typeof value === 'bigint',
};

function partOf(caller: string, { attribute, natural }: Column, value: unknown): unknown {
  demand(value != null, caller, `expected a key with a value for ${attribute.name}`);
  try {
    return attribute.jsonFor(value);
  } catch (error) {
    // A row whose key breaks the model can still be asked for, and removed.
    if (!(error instanceof ValidationError) || !HOLDS[natural]?.(value)) throw error;
    return natural === 'bigint' ? String(value) : value;
  }
}

/** The key that a user gave: a value, or an array or object of values. */
export function readKey({ key }: Plan, caller: string, given: unknown): Key {
  const names = key.map(({ attribute }) => attribute.name);
  let values = [given];
  if (Array.isArray(given)) values = given;
  else if (typeof given === 'object' && given && names.some((name) => name in given)) {
    values = names.map((name) => Reflect.get(given, name));
  }
  demand(values.length === key.length, caller, `expected a key of ${names.join(' and ')}`);
  return key.map((column, index) => partOf(caller, column, values[index]));
}

/** The key that an instance holds. */
export function keyOf({ key, model }: Plan, caller: string, instance: AnyModel): Key {
  const parts = key.map(({ attribute }) => attribute.jsonOf(instance));
  demand(parts[0] != null, caller, `this ${model.name} has no key yet: insert it first`);
  return parts;
}

/** A part of a key as users give it. */
export function keyValue({ natural }: Column, json: unknown): unknown {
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
    label: `${name}[${parts.join(', ')}]`,
  };
}
