import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { createConsumer, describe as explain, readProject, root, strict } from './consumer.js';
import { descendants } from './public-api.js';

const { folder, installed, remove } = createConsumer();
afterAll(remove);

const project = readProject('test/types/tsconfig.json');
const declaring = { noEmit: false, declaration: true };

/** With `declaration` on, these include the errors of writing declarations. */
const errorsOf = (program: ts.Program, files: string[]) =>
  files
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map((one) => explain(one));

test('the type tests compile against the source', () => {
  const program = ts.createProgram(project.fileNames, { ...project.options, ...declaring });
  expect(errorsOf(program, project.fileNames)).toEqual([]);
});

describe('in a project that has installed the package', () => {
  cpSync(join(root, 'test/types'), folder, { recursive: true });
  const files = project.fileNames.map((file) => join(folder, basename(file)));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => ({ ...strict, ...declaring, noUncheckedIndexedAccess: true }),
    getScriptFileNames: () => files,
    getScriptVersion: () => '',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(readFileSync(file, 'utf8')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const program = service.getProgram() as ts.Program;

  test('the type tests compile, and all that they export can be named', () => {
    expect(errorsOf(program, files)).toEqual([]);
  });

  // The compiler may name a type by its file, which the package's `exports` hide from others.
  test('their declarations name the package by its entry points alone', () => {
    const named = files
      .flatMap((file) => service.getEmitOutput(file, true, true).outputFiles)
      .flatMap(({ text }) => ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName));
    expect(named).toContain('attrium');
    expect(named.filter((name) => /node_modules|dist\//.test(name))).toEqual([]);
  });

  test('their declarations cut no recursive type short with any', () => {
    const [declared] = service.getEmitOutput(join(folder, 'models.ts'), true, true).outputFiles;
    expect(declared.text).toContain('JsonForm<Tree>');
    expect(declared.text).not.toContain('elided');
  });

  test("the package's declarations hold without skipLibCheck", () => {
    const entries = ts.sys.readDirectory(installed, ['.d.ts']);
    const checked = ts.createProgram(entries, { ...strict, skipLibCheck: false });
    expect(entries).not.toEqual([]);
    expect(errorsOf(checked, entries)).toEqual([]);
  });

  test.each([
    ['book.title', 'read from an instance'],
    ['new Book({ title', 'given to new'],
    ["ebook, { file: 'x', title", 'of a parent, in a patch'],
  ])('the comment on a field shows on hover at %s, %s', (text) => {
    const file = join(folder, 'models.ts');
    const start = readFileSync(file, 'utf8').indexOf(text);
    expect(start).toBeGreaterThan(0);
    const hover = service.getQuickInfoAtPosition(file, start + text.length - 1);
    expect(ts.displayPartsToString(hover?.documentation)).toBe('The title on the cover.');
  });

  test('no variable, parameter, attribute or result comes out as any', () => {
    const checker = program.getTypeChecker();
    const isValue = (node: ts.Node) =>
      ts.isVariableDeclaration(node) ||
      ts.isParameter(node) ||
      ts.isPropertyAccessExpression(node) ||
      ts.isCallExpression(node) ||
      ts.isNewExpression(node);
    // What a line under @ts-expect-error gets wrong has the compiler's error type, a kind of any.
    const isAny = (node: ts.Node) => checker.getTypeAtLocation(node) === checker.getAnyType();

    const values = files
      .flatMap((file) => descendants(program.getSourceFile(file) as ts.Node))
      .filter(isValue);
    expect(values).not.toEqual([]);
    const loose = values
      .filter(isAny)
      .map((node) => `${basename(node.getSourceFile().fileName)}: ${node.getText()}`);
    expect(loose).toEqual([]);
  });
});
