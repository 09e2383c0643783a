// Builds the package: ES modules in dist/, and the same as CommonJS in dist/cjs/.
//
// Node, Bun, Deno and bundlers load the ES modules for `require` too, so a program has one copy.
// The CommonJS files are for loaders that cannot, such as Jest's.
import { realpathSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));

function throwIfAny(diagnostics) {
  if (!diagnostics.length) return;
  const host = {
    getCurrentDirectory: () => root,
    getCanonicalFileName: (name) => name,
    getNewLine: () => '\n',
  };
  throw new Error(`The build failed:\n${ts.formatDiagnostics(diagnostics, host)}`);
}

/** Writes a fresh build to `outDir`. Tests save time by turning off `check` or `commonJs`. */
export function build(outDir, { check = true, commonJs = true } = {}) {
  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(
    join(root, 'tsconfig.build.json'),
    { outDir, noCheck: !check },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (error) => throwIfAny([error]) },
  );
  const program = ts.createProgram(fileNames, options);
  throwIfAny([...errors, ...(check ? ts.getPreEmitDiagnostics(program) : [])]);

  rmSync(outDir, { recursive: true, force: true });
  const lowering = { target: options.target, module: ts.ModuleKind.CommonJS, removeComments: true };
  const { diagnostics } = program.emit(undefined, (file, text) => {
    ts.sys.writeFile(file, text);
    if (!commonJs) return;
    ts.sys.writeFile(
      join(outDir, 'cjs', relative(outDir, file)),
      file.endsWith('.d.ts') ? text : ts.transpile(text, lowering),
    );
  });
  throwIfAny(diagnostics);
  const manifest = '{ "type": "commonjs", "sideEffects": false }\n';
  if (commonJs) ts.sys.writeFile(join(outDir, 'cjs', 'package.json'), manifest);
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) build(join(root, 'dist'));
