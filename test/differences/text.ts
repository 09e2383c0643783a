// Data as the text that `parseJson` and `parseText` read.
import type { Random } from '../support/random.js';
import { Code, literal } from './source.js';

const LONG_NUMBERS = ['1234567890123456789', '9007199254740993', '1e400', '0.12345678901234567890'];

export const TEXT_OPTIONS = [
  ...[{}, {}, {}, { decimal: ',', dateOrder: 'dmy' }, { decimal: '.', dateOrder: 'mdy' }],
  ...[{ keys: 'loose' }, { form: true }, { form: false }, { roundNumbers: true }],
];

/** JSON text in which one number in `rarity` is longer than a double can hold. */
export function jsonText(random: Random, value, rarity: number): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'bigint') return `${value}`;
  const isNumeric = typeof value === 'number' || (typeof value === 'string' && /^\d+$/.test(value));
  if (isNumeric && random.oneIn(rarity)) return random.pick(LONG_NUMBERS);
  const inner = (part) => jsonText(random, part, rarity);
  if (Array.isArray(value)) return `[${value.map(inner)}]`;
  if (value?.constructor !== Object) return JSON.stringify(value) ?? 'null';
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return `{${entries.map(([key, part]) => `${JSON.stringify(key)}:${inner(part)}`)}}`;
}

function cellOf(value): string {
  if (value instanceof Code) return value.text;
  return value instanceof Date ? (value.toJSON() ?? 'never') : `${value ?? ''}`;
}

const hasParts = (value) => Array.isArray(value) || value?.constructor === Object;

/** Data as pairs of key and text, in the several spellings of nested and repeated keys. */
function cellsOf(random: Random, value, key = ''): [string, string][] {
  if (value === undefined && !random.oneIn(3)) return [];
  if (!hasParts(value)) return [[key, cellOf(value)]];
  if (key && random.oneIn(5)) return [[key, jsonText(random, value, 12)]];
  const isFlatList = Array.isArray(value) && !value.some(hasParts);
  if (isFlatList && random.oneIn(8)) return [[key, value.map(cellOf).join(',')]];
  const repeated = Array.isArray(value) && random.oneIn(isFlatList ? 2 : 6);
  const suffix = isFlatList ? random.pick(['', '[]']) : '[]';
  const dotted = random.oneIn(2);
  return Object.entries(value).flatMap(([name, part]) => {
    const step = repeated ? suffix : dotted ? `.${name}` : `[${name}]`;
    return cellsOf(random, part, key ? key + step : name);
  });
}

/** Data with text at its ends, as a parser of query strings gives it. */
function nestedText(value) {
  if (!hasParts(value)) return value === undefined ? value : cellOf(value);
  if (Array.isArray(value)) return value.map(nestedText);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, nestedText(part)]));
}

function disturbed(random: Random, [key, text]: [string, string]): [string, string][] {
  const cell = (otherKey = key, otherText = text): [string, string] => [otherKey, otherText];
  return random.pick([
    [],
    [cell(key, '')],
    [cell(key, ` ${text} `)],
    [cell(), cell()],
    [cell(key, '0'), cell()],
    [cell(), cell(key, '')],
    [cell(key.toUpperCase())],
    [cell(`${key}[x]`)],
    [cell(), cell('', 'no key')],
  ]);
}

/** An expression for data as a flat or nested record, `FormData` or `URLSearchParams`. */
export function textInput(random: Random, data): string {
  if (random.oneIn(6)) return literal(nestedText(data));
  const rarity = random.pick([4, 15, 1000]);
  const cells = cellsOf(random, data).flatMap((cell) =>
    random.oneIn(rarity) ? disturbed(random, cell) : [cell],
  );
  if (random.oneIn(3)) return literal(Object.fromEntries(cells));
  return `${random.pick(['formOf', 'new URLSearchParams'])}(${literal(cells)})`;
}
