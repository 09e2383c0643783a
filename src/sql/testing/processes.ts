import { fork } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import type { Place } from './connect.js';
import { scratchFolder } from './databases.js';

/** The worker as one file, which starts in a fraction of the time that its sources take. */
function bundledWorker() {
  const folder = scratchFolder();
  const outfile = join(folder, 'worker.mjs');
  symlinkSync(
    join(import.meta.dirname, '../../../node_modules'),
    join(folder, 'node_modules'),
    'junction',
  );
  const entryPoints = [join(import.meta.dirname, 'worker.ts')];
  const external = ['better-sqlite3', 'pg'];
  buildSync({ entryPoints, outfile, external, bundle: true, format: 'esm', platform: 'node' });
  return outfile;
}

/** Runs a job in several processes at once, and gives the exit code or signal of each. */
export async function inProcesses(count: number, job: string, { dialect, location }: Place) {
  const mode = process.execArgv.filter((flag) => flag.startsWith('--disallow'));
  const worker = bundledWorker();
  const children = Array.from({ length: count }, () =>
    fork(worker, [job, dialect, location], { execArgv: mode }),
  );
  onTestFinished(() => {
    for (const child of children) child.kill();
  });
  const ends = children.map((child) => once(child, 'exit'));
  await Promise.race([Promise.all(children.map((child) => once(child, 'message'))), ...ends]);
  for (const child of children) child.send('go');
  return (await Promise.all(ends)).map(([code, signal]) => code ?? signal);
}
