import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { createConsumer, describe, entryPointsIn, strict } from '../project/consumer.js';
import { readBlocks } from '../support/doc-blocks.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const { folder, installed, remove } = createConsumer(here);
afterAll(remove);
writeFileSync(join(folder, 'package.json'), '{}');
cpSync(join(here, 'jest'), folder, { recursive: true });
const entryPoints = entryPointsIn(installed).map(({ name }) => name);

/** The outcome of each test in a file that Jest runs: `'passed'`, or what went wrong. */
function runJest(file: string, ...flags: string[]): string[] {
  const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
  const cache = `--cacheDirectory=${join(folder, '.cache')}`;
  const args = [jest, file, '--json', '--no-watchman', cache, ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  expect(stdout, stderr).not.toBe('');
  const [{ assertionResults, message }] = JSON.parse(stdout).testResults;
  return message ? [message] : assertionResults.map(({ status }: { status: string }) => status);
}

test('Jest loads attrium and its add-ons sql, geo and locales with no configuration', () => {
  expect(new Set(runJest('plain.spec.js'))).toEqual(new Set(['passed']));
});

test('the recipe for Jest passes', () => {
  const [recipe] = readBlocks(['docs/recipes.md'], /^js$/);
  writeFileSync(join(folder, 'recipe.spec.js'), recipe?.code ?? '');
  expect(runJest('recipe.spec.js')).toEqual(['passed']);
});

test('Jest loads attrium/secret and attrium/temporal once it transforms their dependencies', () => {
  const plugins = ['@babel/plugin-transform-modules-commonjs'];
  const config = {
    transform: { '\\.js$': ['babel-jest', { plugins }] },
    transformIgnorePatterns: ['/node_modules/(?!@noble/|temporal-)'],
  };
  const outcomes = runJest('transformed.spec.js', `--config=${JSON.stringify(config)}`);
  expect(new Set(outcomes)).toEqual(new Set(['passed']));
});

test.each(entryPoints)('Node gives one copy of %s to import and require', (name) => {
  const program = `import('${name}').then((one) => console.log(one === require('${name}')))`;
  const options = { cwd: folder, encoding: 'utf8' } as const;
  expect(execFileSync(process.execPath, ['-e', program], options)).toBe('true\n');
});

test('a bundler gives one copy to import and require', () => {
  const contents = "import { model } from 'attrium'; console.log(model, require('attrium').model);";
  const stdin = { contents, resolveDir: folder };
  // The checkout's tsconfig.json would lead it to the source.
  const settings = { bundle: true, write: false, tsconfigRaw: '{}' };
  const { metafile } = buildSync({ stdin, ...settings, metafile: true });
  const loaded = Object.keys(metafile.inputs).filter((file) => file.includes('/attrium/'));
  expect(loaded).toEqual([expect.stringMatching(/\/attrium\/dist\/index\.js$/)]);
});

test.each([
  ['commonjs', ts.ModuleKind.CommonJS],
  ['node16', ts.ModuleKind.Node16],
])('a CommonJS project finds the types of every entry point under "module": "%s"', (_, module) => {
  const file = join(folder, 'typed.ts');
  const imports = entryPoints.map((name, index) => `export * as entry${index} from '${name}';`);
  writeFileSync(file, imports.join('\n'));
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], { ...strict, module }));
  expect(errors.map((one) => describe(one))).toEqual([]);
});
