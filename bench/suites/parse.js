import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { timePerCall } from '../harness/samplers.js';
import { proveParse } from '../proofs.js';
import { badRecords, book, goodRecords, shelfOf } from '../shapes.js';

const method = (model) => (data) => model.parse(data);

/** For each subject: its module in libraries/, and how its users call a model. */
const PARSERS = {
  attrium: ['attrium', method],
  'Zod compiled': ['zod-compiled', method],
  Sury: ['sury', (schema, { parser }) => parser(schema)],
  Zod: ['zod', method],
  Valibot: [
    'valibot',
    (schema, { parse }) =>
      (data) =>
        parse(schema, data),
  ],
  ArkType: ['arktype', (schema) => (data) => schema.assert(data)],
  'class-validator': [
    'class-validator',
    (model, { parse }) =>
      (data) =>
        parse(model, data),
  ],
  ObjectModel: ['objectmodel', (Model) => (data) => new Model(data)],
};

async function declareBooks(name, nested) {
  const library = await crowded(name);
  const Base = library.declare(book);
  const Book = name === 'attrium' ? class Book extends Base {} : Base;
  if (!nested) return { library, shape: book, model: Book };
  const shape = shelfOf(Book);
  const Shelf = library.declare(shape);
  return { library, shape, model: name === 'attrium' ? class extends Shelf {} : Shelf };
}

const subjects = (names, prepare) =>
  Object.fromEntries(names.map((name) => [name, () => prepare(...PARSERS[name])]));

const parsing = (nested) => async (name, caller) => {
  const { library, shape, model } = await declareBooks(name, nested);
  const parse = caller(model, library);
  proveParse(shape, parse);
  const records = goodRecords(shape, 256);
  return timePerCall((index) => parse(records[index & 255]));
};

async function refusing(name) {
  const { model } = await declareBooks(name);
  const records = badRecords(book);
  assert.ok(model.safeParse(goodRecords(book, 1)[0]).success);
  for (const bad of records) assert.equal(model.safeParse(bad).success, false);
  return timePerCall((index) => {
    let length = 0;
    for (const { path, message } of model.safeParse(records[index % records.length]).error.issues) {
      length += path.length + message.length;
    }
    return length;
  });
}

const VARIANTS = [
  { suffix: 'flat', what: 'six fields', nested: false },
  { suffix: 'nested', what: 'a parent with ten children of six fields', nested: true },
];

export default [
  {
    name: 'parse-flat',
    title: '`parse`, six fields',
    unit: 'ns',
    note:
      'The work differs. attrium builds instances that check later writes. Zod, Sury and Valibot ' +
      'build plain objects. ArkType builds nothing: it returns its input, unknown keys included. ' +
      'class-validator checks an instance that class-transformer builds. ObjectModel returns a ' +
      'Proxy that checks later writes.',
    subjects: subjects(Object.keys(PARSERS), parsing(false)),
    targets: [
      { subject: 'attrium', against: ['Zod compiled'], atMost: 1.25 },
      { subject: 'attrium', against: ['Sury'], atMost: 1, aim: true },
    ],
  },
  ...VARIANTS.map(({ suffix, what, nested }) => ({
    name: `no-codegen-${suffix}`,
    title: `\`parse\` where code generation is forbidden, ${what}`,
    unit: 'ns',
    flags: ['--disallow-code-generation-from-strings'],
    subjects: subjects(['attrium', 'Valibot'], parsing(nested)),
    targets: [{ subject: 'attrium', against: ['Valibot'], atMost: 1 }],
  })),
  {
    name: 'refuse',
    title: '`safeParse` of six fields with one bad, reading the path and message of each issue',
    unit: 'ns',
    subjects: subjects(['attrium', 'Zod', 'Zod compiled'], refusing),
    targets: [{ subject: 'attrium', against: ['Zod', 'Zod compiled'], atMost: 1 }],
  },
];
