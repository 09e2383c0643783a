import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** The root of the checkout. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The settings of a user's strict project. */
export const strict: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  strict: true,
  skipLibCheck: true,
  types: ['node'],
};

/** The files and options of a tsconfig file, given by its path from the root. */
export function readProject(path: string): ts.ParsedCommandLine {
  return ts.getParsedCommandLineOfConfigFile(join(root, path), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new Error(describe(diagnostic));
    },
  }) as ts.ParsedCommandLine;
}

/** A compiler's complaint as `file:line: message`. */
export function describe({ file, start = 0, messageText }: ts.Diagnostic, name = file?.fileName) {
  const place = file ? `${name}:${file.getLineAndCharacterOfPosition(start).line + 1}: ` : '';
  return place + ts.flattenDiagnosticMessageText(messageText, '\n');
}

/** The files of the build that this process has made. */
let built: [path: string, text: string][] | undefined;

/** Writes a build to `dist`. A build takes seconds, so the test files of one process share it. */
function writeBuild(dist: string) {
  if (built) {
    for (const [path, text] of built) ts.sys.writeFile(join(dist, path), text);
    return;
  }
  // Checking the source is the job of `npm run typecheck`.
  execFileSync(process.execPath, [join(root, 'scripts/build.js'), '--out', dist, '--no-check']);
  const files = ts.sys.readDirectory(dist);
  built = files.map((file) => [relative(dist, file), readFileSync(file, 'utf8')]);
}

/**
 * Makes a throw-away ESM project with a fresh build of attrium in its `node_modules`, and leaves
 * `dist/` alone. Every other import resolves as it does from the folder `from`.
 */
export function createConsumer(from = root) {
  mkdirSync(join(from, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(from, '.scratch', 'consumer-'));
  const installed = join(folder, 'node_modules', 'attrium');
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  copyFileSync(join(root, 'package.json'), join(installed, 'package.json'));
  writeBuild(join(installed, 'dist'));

  return { folder, installed, remove: () => rmSync(folder, { recursive: true }) };
}

export type Consumer = ReturnType<typeof createConsumer>;

/** The entry points of the package in `installed`, each with the file of its declarations. */
export function entryPointsIn(installed: string): { name: string; file: string }[] {
  const { name, exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  return Object.entries<{ default?: string }>(exports).flatMap(([path, { default: file }]) =>
    file ? { name: name + path.slice(1), file: join(installed, file.replace(/js$/, 'd.ts')) } : [],
  );
}
