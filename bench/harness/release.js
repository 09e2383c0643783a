// Release 0.2, built from the history of the checkout, as a subject beside today's build.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './build.js';

const COMMIT = 'c08f82f4d90ef057f3f3cb19f6e9f5aee0b8454d';
const scratch = join(root, '.scratch');
const home = join(scratch, `release-${COMMIT.slice(0, 7)}`);

/** Whether the release can be had. A shallow clone or an archive lacks it. */
export const hasRelease =
  existsSync(home) || spawnSync('git', ['cat-file', '-e', COMMIT], { cwd: root }).status === 0;

/** The folder of the release's build, which is made on first use. */
export function releaseBuild() {
  if (!existsSync(home)) {
    mkdirSync(scratch, { recursive: true });
    const cwd = mkdtempSync(`${home}-`);
    try {
      const files = ['src', 'package.json', 'tsconfig.json', 'tsconfig.build.json'];
      const archive = ['archive', '--output', join(cwd, 'source.tar'), COMMIT, ...files];
      execFileSync('git', archive, { cwd: root });
      execFileSync('tar', ['-xf', 'source.tar'], { cwd });
      // The ES modules of that release are the compiler's output as it is.
      const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
      const compile = [tsc, '-p', 'tsconfig.build.json', '--noCheck'];
      execFileSync(process.execPath, compile, { cwd, stdio: 'inherit' });
      renameSync(cwd, home);
    } finally {
      rmSync(cwd, { recursive: true, force: true });
    }
  }
  return join(home, 'dist');
}
