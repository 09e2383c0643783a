import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { createConsumer, entryPointsIn, readProject, root } from './consumer.js';

const { folder, installed, remove } = createConsumer();
afterAll(remove);

const dist = join(installed, 'dist');
const require = createRequire(join(folder, 'index.js'));

/** Each entry point, with the path of its file in a build. */
const entries = entryPointsIn(installed).map(({ name, file }) => ({
  name,
  path: relative(dist, file).replace(/d\.ts$/, 'js'),
}));

/** The name that each class of a file has at run time, if the text gives it one. */
function classNamesIn(file: string): string[] {
  const names: string[] = [];
  function visit(node: ts.Node) {
    const name = ts.isClassLike(node) && ts.getNameOfDeclaration(node);
    if (name) names.push(name.getText());
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true));
  return names;
}

const sourceClasses = new Set(readProject('tsconfig.build.json').fileNames.flatMap(classNamesIn));

/** The exports of a module, each with its `name` if it has one. */
const namesOf = (module: object) =>
  Object.fromEntries(Object.entries(module).map(([key, value]) => [key, value?.name]));

test('the build has one file of code for each entry point and format', () => {
  const files = ts.sys.readDirectory(dist, ['.js']).map((file) => relative(dist, file));
  expect(files.sort()).toEqual(entries.flatMap(({ path }) => [path, join('cjs', path)]).sort());
});

describe.each([
  ['ES modules', dist],
  ['CommonJS', join(dist, 'cjs')],
])('as %s', (_format, home) => {
  const core = join(home, 'index.js');
  const RENAMED = 'The bundler renames one of two top-level things of the same name. Rename one';

  test.each(entries)('$name has the exports of its source, by the same names', async (entry) => {
    const source = await import(join(root, 'src', entry.path.replace(/js$/, 'ts')));
    expect(namesOf(require(join(home, entry.path))), RENAMED).toStrictEqual(namesOf(source));
  });

  test('every class keeps its name', () => {
    const names = entries.flatMap(({ path }) => classNamesIn(join(home, path)));
    expect(names).toContain('ValidationError');
    expect(
      names.filter((name) => !sourceClasses.has(name)),
      RENAMED,
    ).toEqual([]);
  });

  test.each(entries.filter(({ path }) => path !== 'index.js'))(
    '$name imports the core, and holds no copy of it',
    ({ path }) => {
      const file = join(home, path);
      const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'), true, true);
      const local = importedFiles.map(({ fileName }) => fileName).filter((to) => to[0] === '.');
      // The locales need only its types.
      expect(local.map((to) => join(file, '..', to))).toEqual(
        file.includes('locales') ? [] : [core],
      );

      const { sources } = JSON.parse(readFileSync(`${file}.map`, 'utf8'));
      const paths = sources.map((from: string) => relative(installed, join(file, '..', from)));
      const own = join('src', path, '..', '/');
      expect(paths.filter((from: string) => !from.startsWith(own))).toEqual([]);
    },
  );

  test.each([
    ['index.js', 'new (a.model({ n: a.number() }))({ n: null })', /new ValidationError\(/],
    ['sql/index.js', 'a.liveRows({})', /new TypeError\(/],
  ])('a stack trace in %s leads to the line of TypeScript', (path, call, line) => {
    const program = join(folder, 'trace.cjs');
    writeFileSync(
      program,
      `const a = require(process.argv[2]);\ntry { ${call}; } catch (error) { console.log(error.stack); }`,
    );
    const args = ['--enable-source-maps', program, join(home, path)];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    const [, file, row, column] = /^ +at .*?\(?(\/.+):(\d+):(\d+)\)?$/m.exec(stdout) ?? [];
    expect(file, stdout + stderr).toMatch(/\.ts$/);
    const lines = readFileSync(join(root, relative(installed, file)), 'utf8').split('\n');
    expect(lines[Number(row) - 1].slice(Number(column) - 1)).toMatch(RegExp(`^${line.source}`));
  });
});
