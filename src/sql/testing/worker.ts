// Another process on a test database: worker.ts JOB DIALECT LOCATION
import { transaction } from 'attrium';
import { ConflictError, type Dialect, liveRows, repository } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { connect } from './connect.js';
import { type Counter, counters } from './counters.js';

const [job, dialect, location] = process.argv.slice(2) as [string, Dialect, string];

/** Lets all workers start at once, so that they do compete. */
function allReady() {
  process.send?.('ready');
  return new Promise((resolve) => process.once('message', resolve));
}

async function increment() {
  const db = connect({ dialect, location });
  const stored = repository(db, counters);
  await allReady();
  for (let done = 0; done < 500; ) {
    const counter = (await stored.get(1)) as Counter;
    counter.count++;
    try {
      await stored.save(counter);
      done++;
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
    }
  }
  await db.destroy();
}

async function incrementLive() {
  const counter = liveRows(new Sqlite(location, { timeout: 60_000 }), counters).get(1) as Counter;
  await allReady();
  for (let done = 0; done < 500; done++) transaction(() => counter.count++);
}

async function dieWhileInserting() {
  let batches = 0;
  const db = connect({ dialect, location }, (sql) => {
    if (sql.startsWith('INSERT') && ++batches === 2) process.kill(process.pid, 'SIGKILL');
  });
  await allReady();
  await repository(db, counters).insertMany(Array.from({ length: 50_000 }, (_, id) => ({ id })));
}

const jobs: Record<string, () => Promise<void>> = { increment, incrementLive, dieWhileInserting };
await jobs[job]?.();
process.disconnect();
