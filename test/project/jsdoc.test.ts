import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Block } from '../support/doc-blocks.js';
import { checkExamples, readExamples } from '../support/jsdoc-examples.js';
import { createConsumer, readProject, root, strict } from './consumer.js';

const consumer = createConsumer();
afterAll(consumer.remove);

describe('an example in JSDoc', () => {
  const sources = readProject('tsconfig.build.json').fileNames.map((file) => ({
    page: relative(root, file).replaceAll(sep, '/'),
    text: readFileSync(file, 'utf8'),
  }));
  const examples = sources.flatMap(({ page, text }) => readExamples(page, text));

  const faulty = readExamples(
    'src/faulty.ts',
    `/**
      * @example
      * a.string();
      * a.number({ min: true });
      */
    export const mistyped = 1;
    /**
      * @example
      * a.string();
      * Book.parse({});
      */
    export const throwing = 1;
    /** @example book.price; // 13 */
    export const wrongValue = 1;
    /** @example book.price = 5; // throws */
    export const noError = 1;
    /** @example book.price = -5; // throws at most 100 */
    export const wrongError = 1;`,
  );

  let problems: Map<Block, string[]>;
  beforeAll(() => {
    problems = checkExamples([...examples, ...faulty], consumer);
  });

  for (const example of examples) {
    test(`holds at ${example.page}:${example.line}`, () => {
      expect(example.code.trim()).not.toBe('');
      expect(problems.get(example)?.join('\n')).toBe('');
    });
  }

  test('is found wherever it stands', () => {
    const tags = sources.flatMap(({ page, text }) =>
      [...text.matchAll(/\s@example\s/g)].map(() => page),
    );
    expect(tags).not.toEqual([]);
    expect(examples.map(({ page }) => page)).toEqual(tags);
  });

  test('is reported with file and line if it does not compile, throws or says what is false', () => {
    expect(faulty.map((example) => problems.get(example)?.join('\n'))).toEqual([
      expect.stringMatching(/^src\/faulty\.ts:4: .*not assignable/s),
      expect.stringMatching(/^src\/faulty\.ts:9: .*ValidationError.*src\/faulty\.ts:10:/s),
      expect.stringMatching(/^src\/faulty\.ts:13: .*12 !== 13/s),
      expect.stringMatching(/^src\/faulty\.ts:15: .*Missing expected exception/s),
      expect.stringMatching(/^src\/faulty\.ts:17: .*expected at least 0/s),
    ]);
  });
});

/**
 * Uses of the exports and methods that the manual uses most. The pointer is on the name after the
 * first dot. Each overload has a use, since an editor shows the text of the one that is called.
 */
const USES = [
  'a.model({})',
  ...['string', 'number', 'integer', 'boolean', 'datetime'].flatMap((kind) =>
    ['', '{ optional: true }', '{ nullable: true }', "{ path: 'key' }"].map(
      (options) => `a.${kind}(${options})`,
    ),
  ),
  "a.oneOf(['draft'])",
  'a.list(Book)',
  ...['Book', 'Ebook', 'Summary'].flatMap((model) =>
    ['parse', 'safeParse', 'parseText', 'extend'].map((method) => `${model}.${method}({})`),
  ),
  'a.parse(Book, {})',
  'a.safeParse(Book, {})',
  'book.toJSON()',
  'ebook.toJSON()',
  'a.snapshot(book)',
  "a.unset(book, 'title')",
  'a.watch(book, () => {})',
  "a.pick(Book, ['title'])",
  "a.omit(Book, ['title'])",
  'a.define(class {}, {})',
  'a.define(class {}, {}, { static: true })',
  'a.standard(Book)',
  'a.standard(Book, { text: true })',
];

const ERROR_USES = ['book instanceof a.ValidationError', "new a.ValidationError('Book', [])"];

describe("the hover text in a user's project", () => {
  const file = join(consumer.folder, 'hover.ts');
  const text = [
    "import * as a from 'attrium';",
    'class Book extends a.model({ title: a.string() }) {}',
    'class Ebook extends Book.extend({ file: a.string() }) {}',
    "class Summary extends a.pick(Ebook, ['file']) {}",
    'declare const book: Book, ebook: Ebook;',
    'a.list(a.string(), { fallback: () => [] });',
    "a.string({ fallback: () => '' });",
    ...[...USES, ...ERROR_USES].map((use) => `${use};`),
  ].join('\n');
  writeFileSync(file, text);

  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => strict,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
  });
  afterAll(() => service.dispose());

  const nameIn = (use: string) => text.indexOf('.', text.indexOf(`\n${use};`)) + 1;

  /** The names of the tags that the editor shows, and "text" if it shows a description. */
  function partsAt(position: number): string[] {
    const { documentation, tags = [] } = service.getQuickInfoAtPosition(file, position) ?? {};
    return [...(documentation?.length ? ['text'] : []), ...tags.map(({ name }) => name)];
  }

  test('is asked of code that compiles', () => {
    expect(service.getSemanticDiagnostics(file).map((one) => one.messageText)).toEqual([]);
  });

  test.each(USES)('of %s has a description and an example, and says what it throws', (use) => {
    expect(new Set(partsAt(nameIn(use)))).toEqual(new Set(['text', 'example', 'throws']));
  });

  test.each(ERROR_USES)('of %s has a description and an example', (use) => {
    expect(partsAt(nameIn(use))).toEqual(['text', 'example']);
  });

  test('of the option fallback has a description and an example', () => {
    for (const position of [text.indexOf('fallback'), text.lastIndexOf('fallback')]) {
      expect(partsAt(position)).toEqual(['text', 'example']);
    }
  });
});
