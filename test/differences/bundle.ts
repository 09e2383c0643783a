// Bundles the player with the source of a release, or with today's.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A folder that has the `src` of a commit. It is taken from the history once. */
export function checkOut(commit: string): string {
  const folder = join(root, '.scratch', 'releases', commit);
  if (existsSync(folder)) return folder;
  const input = execFileSync('git', ['archive', commit, 'src'], { cwd: root, maxBuffer: 2 ** 28 });
  mkdirSync(join(folder, '..'), { recursive: true });
  // An interrupted run must not leave half a release under the final name.
  const unfinished = mkdtempSync(`${folder}-`);
  execFileSync('tar', ['-x', '-C', unfinished], { input });
  renameSync(unfinished, folder);
  return folder;
}

/** Writes `entry` as one module, in which `attrium` and its add-ons are those in `folder`. */
export function bundle(entry: string, folder: string, outfile: string): void {
  const alias = { attrium: join(folder, 'src/index.ts') };
  for (const name of ['geo', 'secret', 'sql', 'temporal'])
    alias[`attrium/${name}`] = join(folder, 'src', name, 'index.ts');
  buildSync({
    entryPoints: [entry],
    outfile,
    alias,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    // A bundle renames classes whose names clash, and names show in messages.
    keepNames: true,
    // The `paths` of tsconfig.json would lead to today's source.
    tsconfigRaw: {},
    logLevel: 'error',
  });
}
