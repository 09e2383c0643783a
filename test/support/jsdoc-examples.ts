import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { type Consumer, describe, entryPointsIn, strict } from '../project/consumer.js';
import type { Block } from './doc-blocks.js';

function parse(name: string, text: string): ts.SourceFile {
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
}

/** The examples in the JSDoc of a source file, as an editor shows them. React's may hold JSX. */
export function readExamples(page: string, text: string): Block[] {
  const file = parse(page, text);
  const language = page.startsWith('src/react/') ? 'tsx' : 'ts';
  const tagsIn = (node: ts.Node): readonly ts.JSDocTag[] =>
    ts.isJSDoc(node) ? (node.tags ?? []) : node.getChildren().flatMap(tagsIn);

  return tagsIn(file)
    .filter((tag) => tag.tagName.text === 'example')
    .map(({ comment, tagName }) => {
      const code = (ts.getTextOfJSDocComment(comment) ?? '').replace(/^```.*/gm, '');
      const start = tagName.end + text.slice(tagName.end).search(/[^\s*]/);
      return { page, line: file.getLineAndCharacterOfPosition(start).line + 1, language, code };
    });
}

/** The names that the top level of a module declares, imports or exports from elsewhere. */
function namesIn(node: ts.Node): string[] {
  const { name } = node as ts.NamedDeclaration;
  if (ts.isExpressionStatement(node) || ts.isBlock(node)) return [];
  const names = name && ts.isIdentifier(name) ? [name.text] : [];
  if (ts.isImportClause(node) || !name) return [...names, ...node.getChildren().flatMap(namesIn)];
  return ts.isIdentifier(name) ? names : namesIn(name);
}

/** A comment that is a value, and not prose. */
const VALUE = /^([[{'"].*|-?[\d.]+|true|false|null|undefined)$/;

/** The code, in which `f(); // 5` and `f(); // throws some words` have become assertions. */
function withAssertions(file: ts.SourceFile): string {
  let code = file.text;
  for (const statement of file.statements.filter(ts.isExpressionStatement).reverse()) {
    const comment = /^ *\/\/ (.*)/.exec(code.slice(statement.end))?.[1] ?? '';
    const thrown = /^throws\b ?(.*)/.exec(comment)?.[1];
    if (thrown === undefined && !VALUE.test(comment)) continue;
    const expression = statement.expression.getText();
    const assertion =
      thrown === undefined
        ? `claims.gives(${expression}, ${comment});`
        : `claims.throws(() => ${expression}, ${JSON.stringify(thrown)});`;
    code = code.slice(0, statement.getStart()) + assertion + code.slice(statement.end);
  }
  return code;
}

const CLAIMS = `
import assert from 'node:assert/strict';
export function gives(actual: unknown, expected: unknown): void {
  assert.deepEqual(actual, expected);
}
export function throws(run: () => unknown, words: string): void {
  assert.throws(run, (error: Error) => error.message.includes(words));
}`;

/** Imports each module that it is given, and writes down the errors by module. */
const RUNNER = `
import { writeFileSync } from 'node:fs';
const errors = {};
for (const name of process.argv.slice(2)) {
  await import(\`./\${name}.js\`).catch((error) => (errors[name] = error.stack ?? \`\${error}\`));
}
writeFileSync('errors.json', JSON.stringify(errors));`;

/**
 * Compiles examples in one program, and runs them in one process, but for those of React, whose
 * hooks need a component that is being rendered. Gives the problems of each, with file and line.
 *
 * An example may use `a`, the exports of the add-ons and those of `example-prelude.ts`, and may
 * declare any of those names itself. A comment after a statement is checked if it is a value, or
 * the word "throws" and a part of the message.
 */
export function checkExamples(examples: Block[], { folder, installed }: Consumer) {
  const prelude = join(folder, 'prelude.ts');
  copyFileSync(new URL('example-prelude.ts', import.meta.url), prelude);
  writeFileSync(join(folder, 'claims.ts'), CLAIMS);
  writeFileSync(join(folder, 'runner.js'), RUNNER);

  const addOns = entryPointsIn(installed).filter(({ name }) => name !== 'attrium');
  const origins = new Map(
    [...addOns, { name: './prelude.js', file: prelude }].flatMap(({ name, file }) =>
      parse(file, readFileSync(file, 'utf8'))
        .statements.filter((statement) => statement.getText().startsWith('export'))
        .flatMap(namesIn)
        .map((exported) => [exported, name]),
    ),
  );

  const stem = ({ page, line }: Block) => `${page.replace(/\W/g, '-')}-${line}`;
  const source = (example: Block) => join(folder, `${stem(example)}.${example.language}`);
  for (const example of examples) {
    const file = parse(source(example), example.code);
    const own = namesIn(file);
    const imports = [
      "import * as claims from './claims.js';",
      own.includes('a') ? '' : "import * as a from 'attrium';",
      ...[...origins]
        .filter(([name]) => !own.includes(name) && example.code.includes(name))
        .map(([name, origin]) => `import { ${name} } from '${origin}';`),
    ];
    // With blank lines in front, a line of the module is the same line of the source file.
    const blanks = '\n'.repeat(example.line - 1);
    writeFileSync(source(example), imports.join('') + blanks + withAssertions(file));
  }

  const program = ts.createProgram([prelude, ...examples.map(source)], {
    ...strict,
    jsx: ts.JsxEmit.ReactJSX,
    inlineSourceMap: true,
  });
  function typeErrors(path: string, page: string): string[] {
    const file = program.getSourceFile(path);
    const found = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ];
    return found.map((one) => describe(one, page));
  }
  const inPrelude = typeErrors(prelude, 'test/support/example-prelude.ts');
  if (inPrelude.length) throw new Error(inPrelude.join('\n'));
  const problems = new Map(examples.map((one) => [one, typeErrors(source(one), one.page)]));

  // Node loads a module once for each URL, so a query gives each example a prelude of its own.
  program.emit(undefined, (path, text) =>
    writeFileSync(path, text.replaceAll("'./prelude.js'", `'./prelude.js?${basename(path)}'`)),
  );
  const runnable = examples.filter((one) => one.language === 'ts' && !problems.get(one)?.length);
  execFileSync(process.execPath, ['--enable-source-maps', 'runner.js', ...runnable.map(stem)], {
    cwd: folder,
    timeout: 100_000,
  });
  const errors = JSON.parse(readFileSync(join(folder, 'errors.json'), 'utf8'));
  for (const example of runnable.filter((one) => stem(one) in errors)) {
    const cause = errors[stem(example)].replaceAll(source(example), example.page);
    problems.set(example, [`${example.page}:${example.line}: the example failed\n${cause}`]);
  }
  return problems;
}
