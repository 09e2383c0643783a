import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import type { Place } from './connect.js';

/** Runs a job in several processes at once, and gives the exit code or signal of each. */
export async function inProcesses(count: number, job: string, { dialect, location }: Place) {
  const mode = process.execArgv.filter((flag) => flag.startsWith('--disallow'));
  const children = Array.from({ length: count }, () =>
    fork(new URL('worker.ts', import.meta.url), [job, dialect, location], {
      execArgv: [...mode, '--import', 'tsx'],
    }),
  );
  onTestFinished(() => {
    for (const child of children) child.kill();
  });
  const ends = children.map((child) => once(child, 'exit'));
  await Promise.race([Promise.all(children.map((child) => once(child, 'message'))), ...ends]);
  for (const child of children) child.send('go');
  return (await Promise.all(ends)).map(([code, signal]) => code ?? signal);
}
