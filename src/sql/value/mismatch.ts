import { type AnyModel, ValidationError } from '../../index.js';
import type { Column } from '../table/column.js';
import { ARRAY_MARK } from './arrays.js';
import { fitsDouble } from './digits.js';
import type { Mapping, Row } from './mapping.js';

/** How a row differs from the instance that it loads as, although the model accepts it. */
export interface Mismatch {
  readonly column: Column;
  /**
   * `'unwritten'`: the column is NULL, and the instance has a default.
   * `'rounded'`: the instance has a number with fewer digits.
   * `'partial'`: writing the column again would lose what nobody has edited.
   */
  readonly kind: 'unwritten' | 'rounded' | 'partial';
  readonly error: ValidationError;
}

type Path = (string | number)[];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** The path of the first key of `stored` that `loaded` lacks. */
function droppedKey(stored: unknown, loaded: unknown): Path | undefined {
  if (!isObject(stored) || !isObject(loaded)) return undefined;
  for (const [key, value] of Object.entries(stored)) {
    const rest = Object.hasOwn(loaded, key)
      ? droppedKey(value, loaded[key])
      : value === null
        ? undefined
        : [];
    if (rest) return [Array.isArray(stored) ? Number(key) : key, ...rest];
  }
  return undefined;
}

/** The first number in JSON text that a double cannot hold. */
function roundedNumber(text: string): string | undefined {
  const outsideStrings = text.replace(/\\./gs, '').replace(/"[^"]*"/g, '');
  return outsideStrings.match(/-?\d[\d.eE+-]*/g)?.find((number) => !fitsDouble(number));
}

function mismatchOf(
  mapping: Mapping,
  row: Row,
  instance: AnyModel,
  column: Column,
): Mismatch | undefined {
  const { attribute, type, blank } = column;
  const stored = row[mapping.alias(column)];
  const found = (kind: Mismatch['kind'], message: string, path?: Path): Mismatch => ({
    column,
    kind,
    error: attribute.formatError(message, type, path),
  });
  const rounds = (number: unknown): string => `holds ${number}, which loads as ${Number(number)}`;

  if (stored === null) {
    const hasDefault = blank === undefined && attribute.jsonOf(instance) !== undefined;
    return hasDefault ? found('unwritten', 'is NULL, and loads as the default') : undefined;
  }
  if (typeof stored !== 'string') return undefined;
  if (type === 'real') return fitsDouble(stored) ? undefined : found('rounded', rounds(stored));
  if (type === 'json') {
    const hasDigits =
      stored.startsWith(ARRAY_MARK) && ['bigint', 'decimal'].includes(`${column.item?.type}`);
    const number = !hasDigits && roundedNumber(stored);
    if (number) return found('partial', rounds(number));
    const path = droppedKey(JSON.parse(stored), attribute.jsonOf(instance));
    return path && found('partial', "is stored, but no field claims it; see unknown: 'keep'", path);
  }
  const isTimeKey =
    type === 'timestamp' && mapping.dialect === 'sqlite' && mapping.plan.key.includes(column);
  return isTimeKey && mapping.tryEncode(column, stored) !== stored
    ? found(
        'partial',
        "is a key in another spelling than UTC; give it the type 'text' or 'sqlite-time'",
      )
    : undefined;
}

/** The ways in which a row differs from the instance that was just loaded from it. */
export function mismatchesOf(mapping: Mapping, row: Row, instance: AnyModel): Mismatch[] {
  return mapping.plan.columns.flatMap((column) => {
    try {
      return mismatchOf(mapping, row, instance, column) ?? [];
    } catch (error) {
      // The value has no JSON form that would load as it, so nobody can write it back.
      if (error instanceof ValidationError) return [];
      throw error;
    }
  });
}
