import { repository } from 'attrium/sql';
import { expect, test } from 'vitest';
import { counters } from './testing/counters.js';
import { emptyDatabase, inEachDatabase } from './testing/databases.js';
import { inProcesses } from './testing/processes.js';

inEachDatabase((dialect) => {
  test('four processes with 150 versioned increments each end at 600', async () => {
    const { db, place } = await emptyDatabase(dialect);
    const stored = repository(db, counters);
    await stored.createTable();
    await stored.insert({ id: 1 });
    expect(await inProcesses(4, 'increment', place)).toEqual([0, 0, 0, 0]);
    expect((await stored.get(1))?.toJSON()).toEqual({ id: 1, count: 600, version: 600 });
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
  expect((await stored.get(1))?.count).toBe(600);
});
