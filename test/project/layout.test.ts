import { readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { readProject, root } from './consumer.js';

/** The folders of the core, from the bottom up. Each may import from those before it. */
const CORE = [
  'base',
  'descriptor',
  'interop',
  'object',
  'issue',
  'value',
  'json',
  'text',
  'instance',
  'write',
  'load',
  'codegen',
  'field',
  'kind',
  'model',
  'composite',
  'collection',
  'operation',
  'edit',
  'store',
  'schema',
];

/** The add-ons, with the packages that each may import. */
const ADD_ONS: Record<string, string[]> = {
  geo: ['geojson'],
  locales: [],
  react: ['react'],
  secret: ['@noble/ciphers'],
  sql: ['kysely'],
  temporal: ['temporal-polyfill'],
};

interface Import {
  /** A path from `src/`. */
  from: string;
  /** A path from `src/` if `local`, and else a package's specifier. */
  to: string;
  local: boolean;
}

/** What a file imports or exports from elsewhere, types included. */
function importsOf(from: string): Import[] {
  const code = readFileSync(join(root, 'src', from), 'utf8');
  return ts.preProcessFile(code, true, true).importedFiles.map(({ fileName: specifier }) => {
    const local = specifier.startsWith('.');
    const to = local ? posix.join(from, '..', specifier).replace(/\.js$/, '.ts') : specifier;
    return { from, to, local };
  });
}

const files = readProject('tsconfig.build.json').fileNames.map((file) =>
  relative(join(root, 'src'), file).replaceAll(sep, '/'),
);
const imports = files.flatMap(importsOf);

const folderOf = (file: string) => file.split('/')[0] as string;
const isAddOn = (file: string) => folderOf(file) in ADD_ONS;

/** The imports of `checked` that are not `allowed`. */
function offenders(checked: Import[], allowed: (one: Import) => boolean): string[] {
  expect(checked).not.toEqual([]);
  return checked.filter((one) => !allowed(one)).map(({ from, to }) => `${from} imports ${to}`);
}

test('every folder has its place in the layout', () => {
  const known = ['index.ts', ...CORE, ...Object.keys(ADD_ONS)];
  expect(new Set(files.map(folderOf))).toEqual(new Set(known));
});

const core = imports.filter(({ from }) => !isAddOn(from));

test('the core imports no package and nothing from node:', () => {
  expect(offenders(core, ({ local }) => local)).toEqual([]);
});

test('imports in the core point down', () => {
  const height = (file: string) => [...CORE, 'index.ts'].indexOf(folderOf(file));
  const pointsDown = ({ from, to, local }: Import) =>
    !local || (!isAddOn(to) && height(to) <= height(from));
  expect(offenders(core, pointsDown)).toEqual([]);
});

test.each(Object.entries(ADD_ONS))(
  '%s imports only itself, the public API and its dependency',
  (folder, packages) => {
    const own = imports.filter(({ from }) => folderOf(from) === folder);
    const allowed = ({ to, local }: Import) =>
      local
        ? to === 'index.ts' || folderOf(to) === folder
        : packages.some((name) => `${to}/`.startsWith(`${name}/`));
    expect(offenders(own, allowed)).toEqual([]);
  },
);

/** One circle for each import that leads back to a file on the way to it. */
function circlesIn(checked: Import[]): string[] {
  const circles = new Set<string>();
  const seen = new Set<string>();
  function visit(file: string, trail: string[]) {
    if (trail.includes(file)) circles.add([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const { from, to } of checked) if (from === file) visit(to, [...trail, file]);
  }
  for (const { from } of checked) visit(from, []);
  return [...circles];
}

test('no files import each other in a circle, not even for types', () => {
  expect(circlesIn(imports)).toEqual([]);
});

test('a circle would be found', () => {
  const back = { from: 'base/protocol.ts', to: 'index.ts', local: true };
  expect(circlesIn([back, ...imports]).join()).toContain('base/protocol.ts > index.ts');
});
