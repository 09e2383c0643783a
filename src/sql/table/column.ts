import type { FieldShape, SqlType, StoredAttribute } from '../../index.js';
import { assertArgument } from '../errors.js';
import type { Encoding } from '../value/bytes.js';
import { isDay, toUtc } from '../value/timestamp.js';

/** The forms that a time can have in a column, besides RFC 3339 text and PostgreSQL's timestamp. */
export type TimeType = 'sqlite-time' | 'unix' | 'unix-ms';

/** How a column holds its values. */
export type ColumnType = SqlType | TimeType | 'decimal' | 'bytes';

/** What becomes of a row when the one that it refers to is deleted. */
export type OnDelete = 'cascade' | 'set null' | 'restrict';

/** What a foreign key points at. */
export interface Reference {
  readonly table: string;
  readonly column: string;
  readonly onDelete?: OnDelete | undefined;
}

/** What a table's declaration says of one column. */
export interface ColumnChoices {
  readonly name: string;
  readonly type?: unknown;
  readonly generated?: boolean | string | undefined;
  readonly references?: Reference | undefined;
  readonly onUpdate?: (() => unknown) | undefined;
}

/** The column of one attribute. */
export interface Column {
  readonly name: string;
  readonly attribute: StoredAttribute;
  /** Its place among the attributes. The columns that tie children to parents come after them. */
  readonly index: number;
  readonly type: ColumnType;
  /** The type that its field would have had, if the table did not choose another. */
  readonly natural: ColumnType;
  /** The limits of its field's stock rules. */
  readonly limits: FieldShape['limits'];
  /** The digits of a decimal, in all and after the point, where its field fixes them. */
  readonly digits: { readonly precision?: number | undefined; readonly scale?: number | undefined };
  /** How its field writes bytes in JSON. */
  readonly encoding: Encoding;
  /** Whether its attribute may be `null`. */
  readonly takesNull: boolean;
  /** Whether it may hold NULL. */
  readonly nullable: boolean;
  /** Whether it holds a secret, at any depth. */
  readonly sensitive: boolean;
  /** What NULL stands for. */
  readonly blank: null | undefined;
  /** Whether only the database writes it. A string is the SQL expression for its value. */
  readonly generated: boolean | string;
  readonly references: Reference | undefined;
  /** Gives the value that is written whenever the row or its children change. */
  readonly onUpdate: (() => unknown) | undefined;
  /** For a list of simple values, the column that an item would have. PostgreSQL may keep such a list in an array. */
  readonly item: Column | undefined;
  /** Whether it holds the whole item of a list of simple values, which has no attributes. */
  readonly isItem?: boolean;
}

const TYPES: Record<string, ColumnType> = {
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
  decimal: 'decimal',
  bytes: 'bytes',
};

const TIME_TYPES: readonly unknown[] = ['sqlite-time', 'unix', 'unix-ms'] satisfies TimeType[];

/** Whether a column holds whole numbers, which a database can count up. */
export function isCounter({ type }: Column): boolean {
  return type === 'integer' || type === 'bigint';
}

/** A field and all that it passes its value to: the target of a `ref`, the options of a `union`. */
export function choicesOf(shape: FieldShape): FieldShape[] {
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

function typesOf({ kind, sql, limits }: FieldShape): ColumnType[] {
  if (sql) return [sql];
  const values = limits.oneOf as unknown[] | undefined;
  if (values) return values.filter((value) => value !== null).map(typeOfLiteral);
  // A kind made by `defineField` may have the name of a stock one, but it has no stock rule.
  return [(Object.keys(limits).length > 0 && TYPES[kind]) || 'json'];
}

/** The one type that holds all of some types. */
function commonType(types: ColumnType[]): ColumnType {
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
  assertArgument(!masked, subject, 'a secret without a cipher cannot be stored: give it a cipher');
  assertArgument(kind !== 'instanceOf', subject, 'instanceOf has no JSON form: use defineField');
}

function canHold(chosen: unknown, natural: ColumnType): chosen is ColumnType | undefined {
  if (chosen === 'text')
    return ['text', 'bigint', 'date', 'timestamp', 'decimal', 'bytes'].includes(natural);
  return TIME_TYPES.includes(chosen) ? natural === 'timestamp' : (chosen ?? 'json') === 'json';
}

function digitsOf({ kind, options }: FieldShape): Column['digits'] {
  if (kind !== 'decimal') return {};
  const { precision, scale } = options as Column['digits'];
  return { precision, scale: scale ?? (precision === undefined ? undefined : 0) };
}

/** The column for the innermost items of a list, if they are simple. */
function itemColumn(
  subject: string,
  attribute: StoredAttribute,
  index: number,
  name: string,
  list: FieldShape,
): Column | undefined {
  const seen = new Set<FieldShape>();
  let shape = list;
  while (shape.kind === 'list' && seen.size < seen.add(shape).size)
    shape = shape.parts[0] as FieldShape;
  const isSimple =
    shape !== list &&
    choicesOf(shape).every(
      ({ kind, parts }) => !parts.length || kind === 'ref' || kind === 'union',
    );
  const column = isSimple ? columnOf(subject, { ...attribute, shape }, index, { name }) : undefined;
  return column?.type === 'json' ? undefined : column;
}

/** The column for an attribute. */
export function columnOf(
  subject: string,
  attribute: StoredAttribute,
  index: number,
  { name, type: chosen, generated = false, references, onUpdate }: ColumnChoices,
): Column {
  const parts = partsOf(attribute.shape);
  for (const part of parts) assertStorable(subject, part);
  const choices = choicesOf(attribute.shape);
  const leaves = choices.filter(({ kind }) => kind !== 'ref' && kind !== 'union');
  const [encoding = 'base64', otherEncoding] = new Set(
    leaves.map(({ options }) => (options.encoding ?? 'base64') as Encoding),
  );
  const common = commonType(leaves.flatMap(typesOf));
  // Bytes would not tell which option of a union has written them.
  const natural = common === 'bytes' && otherEncoding ? 'json' : common;
  assertArgument(
    canHold(chosen, natural),
    subject,
    "option type: expected 'json'; 'text' for a field that is text in JSON; " +
      "or 'sqlite-time', 'unix' or 'unix-ms' for a time",
  );
  const type = chosen ?? natural;
  const omissible = choices.some(
    ({ kind, options }) =>
      options.optional || options.fallback || kind === 'unknown' || kind === 'schema',
  );
  const takesNull = choices.some(
    ({ options, limits }) => options.nullable || (limits.oneOf as unknown[])?.includes(null),
  );
  const only = leaves.length === 1 ? leaves[0] : undefined;
  return {
    name,
    attribute,
    index,
    type,
    natural,
    limits: only ? limitsOf(only) : {},
    digits: only ? digitsOf(only) : {},
    encoding,
    takesNull,
    sensitive: parts.some(({ sensitive }) => sensitive),
    nullable: omissible || takesNull,
    // JSON has a null of its own, so there both blanks can be told apart.
    blank: takesNull && !(omissible && type === 'json') ? null : undefined,
    generated,
    references,
    onUpdate,
    item: only && itemColumn(subject, attribute, index, name, only),
  };
}
