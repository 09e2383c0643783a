import type { FieldShape, SqlType, StoredAttribute } from '../../index.js';
import { demand } from '../errors.js';
import { isDay, toUtc } from '../value/timestamp.js';

/** The column of one attribute. */
export interface Column {
  readonly name: string;
  readonly attribute: StoredAttribute;
  /** Its place among the attributes. */
  readonly index: number;
  readonly type: SqlType;
  /** The type that its field would have had, if the table did not choose another. */
  readonly natural: SqlType;
  /** The limits of its field's stock rules. */
  readonly limits: FieldShape['limits'];
  /** Whether its attribute may be `null`. */
  readonly takesNull: boolean;
  /** Whether it may hold NULL. */
  readonly nullable: boolean;
  /** Whether it holds a secret, at any depth. */
  readonly sensitive: boolean;
  /** What NULL stands for. */
  readonly blank: null | undefined;
}

const TYPES: Record<string, SqlType> = {
  string: 'text',
  email: 'text',
  uuid: 'text',
  url: 'text',
  integer: 'integer',
  bigint: 'bigint',
  number: 'real',
  boolean: 'boolean',
  date: 'date',
  datetime: 'timestamp',
};

/** A field and all that it passes its value to: the target of a `ref`, the options of a `union`. */
function choicesOf(shape: FieldShape): FieldShape[] {
  const choices = new Set([shape]);
  for (const { kind, parts } of choices) {
    if (kind === 'ref' || kind === 'union') for (const part of parts) choices.add(part);
  }
  return [...choices];
}

function typeOfLiteral(value: unknown): SqlType {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'real';
  return typeof value === 'string' ? 'text' : 'boolean';
}

function typesOf({ kind, sql, limits }: FieldShape): SqlType[] {
  if (sql) return [sql];
  const values = limits.oneOf as unknown[] | undefined;
  if (values) return values.filter((value) => value !== null).map(typeOfLiteral);
  // A kind made by `defineField` may have the name of a stock one, but it has no stock rule.
  return [(Object.keys(limits).length > 0 && TYPES[kind]) || 'json'];
}

/** The one type that holds all of some types. */
function commonType(types: SqlType[]): SqlType {
  const distinct = new Set(types);
  if (distinct.has('real')) distinct.delete('integer');
  const [type = 'json', other] = distinct;
  return other ? 'json' : type;
}

/** The temporal kinds have no stock rules. Their limits count where they are in a column's form. */
function limitsOf({ kind, options, limits }: FieldShape): FieldShape['limits'] {
  if (kind !== 'plainDate' && kind !== 'instant') return limits;
  const isPlain = kind === 'instant' ? toUtc : isDay;
  const bounds = ['min', 'max', 'gt', 'lt'].filter((bound) => isPlain(String(options[bound])));
  return Object.fromEntries(bounds.map((bound) => [bound, options[bound]]));
}

/** A field and all that it is made of, at any depth. */
function partsOf(shape: FieldShape): FieldShape[] {
  const all = new Set([shape]);
  for (const { parts } of all) for (const part of parts) all.add(part);
  return [...all];
}

/** Refuses a field whose JSON form would lose its value. */
function assertStorable(subject: string, { kind, options }: FieldShape): void {
  const masked = kind === 'secret' && !options.cipher;
  demand(!masked, subject, 'a secret without a cipher cannot be stored: give it a cipher');
  demand(kind !== 'instanceOf', subject, 'instanceOf has no JSON form: use defineField');
}

/** The column for an attribute. `chosen` is the type that the table asks for, if it does. */
export function columnOf(
  subject: string,
  attribute: StoredAttribute,
  index: number,
  name: string,
  chosen: SqlType | undefined,
): Column {
  const parts = partsOf(attribute.shape);
  for (const part of parts) assertStorable(subject, part);
  const choices = choicesOf(attribute.shape);
  const leaves = choices.filter(({ kind }) => kind !== 'ref' && kind !== 'union');
  const natural = commonType(leaves.flatMap(typesOf));
  const textual = ['text', 'bigint', 'date', 'timestamp'].includes(natural);
  demand(
    chosen === undefined || chosen === 'json' || (chosen === 'text' && textual),
    subject,
    "option type: expected 'json', or 'text' for a field that is text in JSON",
  );
  const type = chosen ?? natural;
  const omissible = choices.some(
    ({ kind, options }) =>
      options.optional || options.fallback || kind === 'unknown' || kind === 'schema',
  );
  const takesNull = choices.some(
    ({ options, limits }) => options.nullable || (limits.oneOf as unknown[])?.includes(null),
  );
  return {
    name,
    attribute,
    index,
    type,
    natural,
    limits: leaves.length === 1 ? limitsOf(leaves[0] as FieldShape) : {},
    takesNull,
    sensitive: parts.some(({ sensitive }) => sensitive),
    nullable: omissible || takesNull,
    // JSON has a null of its own, so there both blanks can be told apart.
    blank: takesNull && !(omissible && type === 'json') ? null : undefined,
  };
}
