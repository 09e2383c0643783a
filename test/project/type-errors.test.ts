import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { createConsumer, strict } from './consumer.js';

const { folder, remove } = createConsumer();
afterAll(remove);

/** What a newcomer writes, the cure that the error must name, and its length if over `SHORT`. */
const SLIPS: [code: string, cure: string, longest?: number][] = [
  ['a.string({ min: 1 })', 'use the option minLength'],
  ['a.string({ max: 9, optional: true })', 'use the option maxLength'],
  ["a.email({ minLength: 1, max: 9, default: 'a@b.example' })", 'use the option maxLength'],
  ['a.string({ length: 2 })', '{ minLength, maxLength }'],
  ['a.string({ regex: /a/ })', 'use the option pattern'],
  ["a.string({ pattern: 'a' })", "type 'RegExp'"],
  ['a.string({ required: true })', 'required unless it has { optional: true }'],
  ['a.string({ nullish: true })', '{ optional: true, nullable: true }'],
  ["a.string({ describe: 'x' })", 'use the option doc'],
  ["a.boolean({ description: 'x' })", 'use the option doc'],
  ["a.string({ error: 'x' })", 'use the option message'],
  ['a.string({ email: true })', 'use email()'],
  ["a.string('Say your name')", '{ message: text }', 360],
  ['a.string({ minLenght: 1 })', "Did you mean to write 'minLength'", 400],
  ['a.string({ default: 5 })', "'number' is not assignable to type 'string |"],
  ['a.number({ int: true })', 'use integer()'],
  ['a.number({ gte: 1 })', 'use the option min"'],
  ['a.number({ minLength: 1 })', 'use the option min"'],
  ['a.number({ positive: true })', '{ gt: 0 }'],
  ['a.number({ refine: () => true })', 'use the option check'],
  ["a.number({ nullable: true, min: '1' })", "'string' is not assignable to type 'number'"],
  ['a.list(a.string(), { min: 1 })', 'use the option minLength'],
  ['a.list(a.string(), { uniq: true })', "'uniq' does not exist", 320],
  ['a.list(a.string(), unknownOptions)', 'no option is called uniq', 640],
  ["a.list(a.string(), { unique: 'yes' })", "type 'boolean | undefined'"],
  ["a.oneOf(['a', 'b'], { default: 'c' })", `'"c"' is not assignable to type '"a" | "b" |`],
  ["a.oneOf('a', 'b')", 'write oneOf([1, 2])'],
  ['a.model({ name: a.string })', 'call the kind: string()'],
  ['a.model({ name: String })', 'call the kind: string()'],
  ['a.model({ address: { city: a.string() } })', 'an object is model({…})'],
  ['a.model({ tags: [a.string()] })', 'an array list(item)'],
  ['a.model({}).extend({ name: a.string })', 'call the kind: string()', 320],
  ['a.model(schema)', 'model(schema.shape)', 400],
  ['a.list(a.string)', 'call the kind: string()'],
  ['a.list([a.string()])', 'an array list(item)'],
  ['a.list({ city: a.string() })', 'an object is model({…})'],
  ['a.union(a.string(), a.number())', 'write union([string(), Book])'],
  ["a.union(['a'])", 'for values oneOf([…])'],
  ['a.tuple(a.string(), a.number())', 'write tuple([string(), number()])'],
  ['a.dict(a.string(), a.number())', 'dict(value, { keys })', 520],
  ['a.string().optional()', '{ optional: true }'],
  ['a.string().nullable()', '{ nullable: true }'],
  ['a.string().nullish()', '{ optional: true, nullable: true }'],
  ["a.string().default('x')", '{ default: value }'],
  ['a.string().min(1).max(9)', '{ minLength }'],
  ['a.string().regex(/a/)', '{ pattern }'],
  ["a.string().describe('x')", '{ doc }'],
  ['a.string().email()', 'use email()'],
  ['a.string().array()', 'use list(field)'],
  ['a.number().int()', 'use integer()'],
  ['a.list(a.string()).parse([])', 'use parse(field, data)'],
  ['a.object({ title: a.string() })', 'write model({…})', 320],
  ['Book.partial()', "'partial' does not exist on type 'typeof Book'"],
  ['Book.extend(Dated)', 'pass fieldsOf(Model)', 320],
  ["a.pick(a.union([Book, Dated]), ['title'])", 'derive from each option of a union'],
  ["a.omit(a.union([Book, Dated]), ['title'])", 'derive from each option of a union'],
];

const SHORT = 240;

const HEADER = `import * as a from 'attrium';
interface ZodObject extends a.StandardSchema { shape: object }
declare const schema: ZodObject;
class Book extends a.model({ title: a.string(), price: a.number() }) {}
class Dated extends a.model({ title: a.string(), at: a.datetime() }) {}
const unknownOptions = { minLength: 1, uniq: true };`;

/** The errors of a module, with the lines that they are on. */
function errorsIn(name: string, lines: string[], options?: ts.CompilerOptions) {
  const file = join(folder, name);
  writeFileSync(file, [HEADER, ...lines].join('\n'));
  const program = ts.createProgram([file], { ...strict, types: [], ...options });
  const source = program.getSourceFile(file) as ts.SourceFile;
  return program.getSemanticDiagnostics(source).map(({ start = 0, messageText }) => ({
    code: source.text.split('\n')[source.getLineAndCharacterOfPosition(start).line],
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}

const errors = errorsIn(
  'slips.ts',
  SLIPS.map(([code]) => `() => ${code};`),
);

for (const [code, cure, longest = SHORT] of SLIPS) {
  test(`the error for ${code} is short and names the cure`, () => {
    const own = errors.filter((error) => error.code === `() => ${code};`);
    const message = own.map((error) => error.message).join('\n');
    expect(message).toContain(cure);
    expect(message.length, message).toBeLessThanOrEqual(longest);
  });
}

test('the optional keys of toJSON suit exactOptionalPropertyTypes', () => {
  const lines = [
    'class Note extends a.model({',
    '  text: a.string({ optional: true }),',
    "  title: a.string({ fallback: () => '', nullable: true }),",
    "  place: a.string({ optional: true, path: 'geo.place' }),",
    '  reply: a.ref((): a.Class<Note> => Note, { optional: true }),',
    '}) {}',
    'type Wire = { text?: string; title?: string | null; geo?: object; reply?: Wire };',
    'export const wire: Wire = new Note({ text: undefined }).toJSON();',
    'export const json: a.Json = new Note().toJSON();',
    'export const wrong: a.JsonForm<Note> = { text: undefined };',
  ];
  const found = errorsIn('exact.ts', lines, { exactOptionalPropertyTypes: true });
  expect(found.map(({ code }) => code)).toEqual([lines.at(-1)]);
});
