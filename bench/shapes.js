// Models described apart from any library, and data for them. A shape maps names to rules, and
// each module in libraries/ turns a shape into a model of its own, so all check the same things.
import { createHash } from 'node:crypto';

/** The six fields that most measures use. */
export const book = {
  isbn: { kind: 'string', pattern: /^\d{9}[\dX]$/ },
  title: { kind: 'string', minLength: 1, maxLength: 200 },
  price: { kind: 'number', min: 0, max: 1000 },
  pages: { kind: 'integer', min: 1, max: 10_000 },
  inStock: { kind: 'boolean' },
  format: { kind: 'oneOf', values: ['hardback', 'paperback', 'audio'] },
};

/** Six fields without a pattern, whose cost would hide that of the library. */
export const cheap = { ...book, isbn: { kind: 'string', minLength: 1, maxLength: 13 } };

/** A shape of `length` fields with the rules of `cheap`. */
export function wide(length) {
  const rules = Object.values(cheap);
  return Object.fromEntries(
    Array.from({ length }, (_, index) => [`field${index}`, rules[index % rules.length]]),
  );
}

/** A parent of books. `model` is what the library made of `shape`. */
export const shelfOf = (model, shape = book) => ({
  label: { kind: 'string', minLength: 1, maxLength: 40 },
  books: { kind: 'list', item: { kind: 'model', model, shape } },
});

/** The shape of one of many models that differ in names, size, kinds and limits. */
function variedShape(number, child) {
  const rules = [
    { kind: 'string', minLength: 1 + (number % 3), maxLength: 30 + number },
    { kind: 'integer', min: number, max: 500 + number * 7 },
    { kind: 'boolean' },
    { kind: 'number', min: -number - 0.5, max: 90 + number },
    { kind: 'oneOf', values: [`open${number}`, `shut${number}`] },
    { kind: 'list', item: { kind: 'string', minLength: 1, maxLength: 20 + number } },
    { kind: 'string', pattern: new RegExp(`^\\d{${5 + (number % 6)},}$`) },
    { kind: 'number', min: 0, max: 1e6 + number, optional: true },
    { kind: 'list', item: { kind: 'integer', min: 0, max: 99 + number } },
  ];
  const shape = {};
  for (let index = 0; index < 3 + (number % 7); index++) {
    shape[`field${number}x${index}`] = rules[(number * 2 + index) % rules.length];
  }
  if (child) shape.child = number % 8 === 3 ? child : { kind: 'list', item: child };
  return shape;
}

/** Calls `declare(shape, number)` for `count` varied shapes. Every fourth holds the one before. */
export function declareVaried(count, declare) {
  const declared = [];
  for (let number = 0; number < count; number++) {
    const child = number % 4 === 3 && { kind: 'model', ...declared.at(-1) };
    const shape = variedShape(number, child);
    declared.push({ shape, model: declare(shape, number) });
  }
  return declared;
}

/** An object with the keys of `shape`, and for each `make(rule, index)`. */
export const mapShape = (shape, make) =>
  Object.fromEntries(Object.entries(shape).map(([name, rule], index) => [name, make(rule, index)]));

const twoDigits = (number) => String(number).padStart(2, '0');
const day = (seed) =>
  `${1960 + (seed % 60)}-${twoDigits(1 + (seed % 12))}-${twoDigits(1 + (seed % 28))}`;

function uuid(seed) {
  const hex = createHash('md5').update(String(seed)).digest('hex');
  return hex.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, '$1-$2-4$3-a$4-$5');
}

const GOOD = {
  string: ({ pattern }, seed) => (pattern ? String(1e9 + seed * 7919) : `Text ${seed % 9973}`),
  number: ({ min, max }, seed) => min + ((seed * 37.25) % (max - min)),
  integer: ({ min, max }, seed) => min + ((seed * 131) % (max - min)),
  boolean: (_, seed) => seed % 3 > 0,
  oneOf: ({ values }, seed) => values[seed % values.length],
  uuid: (_, seed) => uuid(seed),
  email: (_, seed) => `reader.${seed}@mail${seed % 7}.example.com`,
  url: (_, seed) => `https://www.example.com/readers/${seed}?tab=orders`,
  date: (_, seed) => day(seed),
  datetime: (_, seed) =>
    `${day(seed)}T${twoDigits(seed % 24)}:${twoDigits(seed % 60)}:07${['Z', '.250Z', '+01:00'][seed % 3]}`,
  list: ({ item, length = 10 }, seed) =>
    Array.from({ length }, (_, at) => goodValue(item, seed * 10 + at)),
  dict: ({ item }, seed) =>
    mapShape({ source: item, campaign: item, region: item }, (_, at) => goodValue(item, seed + at)),
  union: ({ options }, seed) => goodValue(options[seed % options.length], seed),
  model: ({ shape }, seed) => goodRecord(shape, seed),
};

export const goodValue = (rule, seed) => GOOD[rule.kind](rule, seed);

export const goodRecord = (shape, seed) =>
  mapShape(shape, (rule, index) => goodValue(rule, seed + index));

/** Different records that fit `shape`, laid out in memory as `JSON.parse` leaves them. */
export const goodRecords = (shape, length) =>
  JSON.parse(JSON.stringify(Array.from({ length }, (_, seed) => goodRecord(shape, seed))));

const BAD = {
  string: ({ pattern, maxLength }) => (pattern ? [7, 'text'] : [7, '', 'x'.repeat(maxLength + 1)]),
  number: ({ min, max }) => ['5', Number.NaN, min - 1, max + 1],
  integer: (rule) => [...BAD.number(rule), rule.min + 0.5],
  boolean: () => ['true', 0],
  oneOf: () => ['other', 1],
  list: ({ item }) => ['text', ...badValues(item).map((bad) => [goodValue(item, 0), bad])],
  uuid: () => [7, uuid(1).slice(1), uuid(1).replace(/.$/, 'g')],
  email: () => [7, 'reader', 'a reader@example.com', 'reader@example..com'],
  url: () => [7, '/readers', 'https://www.exa mple.com', 'javascript:alert(1)'],
  date: () => [7, '2023-02-29', '2023-13-01', '17 May'],
  datetime: () => [7, '2023-02-29T10:00:00Z', '2023-02-28T25:00:00Z', '2023-02-28T10:00:00'],
  dict: ({ item }) => ['text', ...badValues(item).map((bad) => ({ source: bad }))],
  union: ({ options }) => options.flatMap(badValues),
  model: ({ shape }) => [7, ...badRecords(shape)],
};

/** A value for each way of breaking `rule`. */
export const badValues = (rule) => BAD[rule.kind](rule);

/** A record for each way of breaking one field of `shape`. */
export const badRecords = (shape) =>
  Object.entries(shape).flatMap(([name, rule], seed) =>
    badValues(rule).map((bad) => ({ ...goodRecord(shape, seed), [name]: bad })),
  );
