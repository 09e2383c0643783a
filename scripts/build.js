// Builds the package: ES modules in dist/, and the same as CommonJS in dist/cjs/. Each entry point
// is one file with a source map. The declarations keep the layout of src/.
//
// Node, Bun, Deno and bundlers load the ES modules for `require` too, so a program has one copy.
// The CommonJS files are for loaders that cannot, such as Jest's.
//
//   node scripts/build.js [--out FOLDER] [--no-check] [--if-stale]
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { rolldown } from 'rolldown';
import { markPure } from './mark-pure.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const source = join(root, 'src');
const tsconfig = join(root, 'tsconfig.build.json');

/** The declaration files, as pairs of path and text. With `check`, a type error throws. */
async function declare(check) {
  const { default: ts } = await import('typescript');
  function throwIfAny(diagnostics) {
    if (!diagnostics.length) return;
    const host = {
      getCurrentDirectory: () => root,
      getCanonicalFileName: (name) => name,
      getNewLine: () => '\n',
    };
    throw new Error(`The build failed:\n${ts.formatDiagnostics(diagnostics, host)}`);
  }

  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(
    tsconfig,
    { noCheck: !check, emitDeclarationOnly: true },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (error) => throwIfAny([error]) },
  );
  const program = ts.createProgram(fileNames, options);
  throwIfAny([...errors, ...(check ? ts.getPreEmitDiagnostics(program) : [])]);
  const files = [];
  const keep = (file, text) => files.push([relative(options.outDir, file), text]);
  throwIfAny(program.emit(undefined, keep).diagnostics);
  return files;
}

/** The files of the entry point at `path`, such as `geo/index.js`, as pairs of path and text. */
async function bundle(path) {
  const core = { id: posix.relative(posix.dirname(path), 'index.js'), external: true };
  const bundler = await rolldown({
    input: join(source, path.replace(/js$/, 'ts')),
    cwd: root,
    tsconfig,
    platform: 'neutral',
    transform: { target: 'es2022' },
    plugins: [
      {
        name: 'leave-outside',
        // Packages stay imports, and so does the core in an add-on.
        resolveId(specifier, importer) {
          if (!importer) return null;
          if (!specifier.startsWith('.')) return { id: specifier, external: true };
          return resolve(importer, '..', specifier) === join(source, 'index.js') ? core : null;
        },
      },
    ],
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
  });

  async function generate(file, options) {
    const { output } = await bundler.generate({
      // The maps name their sources from here, wherever the build is written.
      file: join(root, 'dist', file),
      sourcemap: true,
      comments: { jsdoc: false },
      minify: false,
      ...options,
    });
    return output.map((one) => [join(dirname(file), one.fileName), one.code ?? one.source]);
  }
  const files = [
    ...(await generate(path, { format: 'esm', plugins: [markPure] })),
    // A stack trace needs no text of the source, and the maps of the ES modules have it.
    ...(await generate(join('cjs', path), {
      format: 'cjs',
      strict: true,
      esModule: true,
      sourcemapExcludeSources: true,
    })),
  ];
  await bundler.close();
  return files;
}

async function build(outDir, check) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.values(exports).flatMap((targets) => targets.default ?? []);
  const declarations = await declare(check);
  const bundles = await Promise.all(entries.map((file) => bundle(posix.relative('dist', file))));

  rmSync(outDir, { recursive: true, force: true });
  for (const [path, text] of [
    ...declarations,
    ...declarations.map(([path, text]) => [join('cjs', path), text]),
    ...bundles.flat(),
    ['cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n'],
  ]) {
    mkdirSync(dirname(join(outDir, path)), { recursive: true });
    writeFileSync(join(outDir, path), text);
  }
}

/** Whether the build is missing, or older than something that it is made from. */
function isStale(outDir) {
  const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const within = (folder) => readdirSync(folder, { recursive: true }).map((at) => join(folder, at));
  // This file is written last.
  const built = changed(join(outDir, 'cjs', 'package.json'));
  const inputs = [...within(source), ...within(join(root, 'scripts')), join(root, 'package.json')];
  return inputs.some((path) => changed(path) >= built);
}

const { values } = parseArgs({
  options: {
    out: { type: 'string', default: join(root, 'dist') },
    'no-check': { type: 'boolean' },
    'if-stale': { type: 'boolean' },
  },
});
if (!values['if-stale'] || isStale(values.out)) await build(values.out, !values['no-check']);
