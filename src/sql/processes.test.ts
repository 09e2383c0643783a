import { fork } from 'node:child_process';
import { once } from 'node:events';
import { repository } from 'attrium/sql';
import { expect, onTestFinished, test } from 'vitest';
import type { Place } from './testing/connect.js';
import { counters } from './testing/counters.js';
import { emptyDatabase, inEachDatabase } from './testing/databases.js';

/** Runs a job in several processes at once, and gives the exit code or signal of each. */
async function inProcesses(count: number, job: string, { dialect, location }: Place) {
  const mode = process.execArgv.filter((flag) => flag.startsWith('--disallow'));
  const children = Array.from({ length: count }, () =>
    fork(new URL('testing/worker.ts', import.meta.url), [job, dialect, location], {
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

inEachDatabase((dialect) => {
  test('four processes with 500 versioned increments each end at 2,000', async () => {
    const { db, place } = await emptyDatabase(dialect);
    const stored = repository(db, counters);
    await stored.createTable();
    await stored.insert({ id: 1 });
    expect(await inProcesses(4, 'increment', place)).toEqual([0, 0, 0, 0]);
    expect((await stored.get(1))?.toJSON()).toEqual({ id: 1, count: 2000, version: 2000 });
  });

  test('a writer that is killed between two batches of insertMany leaves nothing', async () => {
    const { db, place } = await emptyDatabase(dialect);
    const stored = repository(db, counters);
    await stored.createTable();
    expect(await inProcesses(1, 'dieWhileInserting', place)).toEqual(['SIGKILL']);
    expect(await stored.find()).toEqual([]);
  });
});

test('four processes that increment a live row in transactions lose nothing', async () => {
  const { db, place } = await emptyDatabase('sqlite');
  const stored = repository(db, counters);
  await stored.createTable();
  await stored.insert({ id: 1 });
  expect(await inProcesses(4, 'incrementLive', place)).toEqual([0, 0, 0, 0]);
  expect((await stored.get(1))?.count).toBe(2000);
});
