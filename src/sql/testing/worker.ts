// Another process on a test database: worker.ts JOB DIALECT LOCATION
import { transaction } from 'attrium';
import { ConflictError, type Dialect, liveRows, repository } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { connect } from './connect.js';
import { type Counter, counters } from './counters.js';
import { type Invoice, invoices } from './invoices.js';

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
  for (let done = 0; done < 150; ) {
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
  for (let done = 0; done < 150; done++) transaction(() => counter.count++);
}

async function dieWhileInserting() {
  let batches = 0;
  const db = connect({ dialect, location }, (sql) => {
    if (sql.startsWith('INSERT') && ++batches === 2) process.kill(process.pid, 'SIGKILL');
  });
  await allReady();
  await repository(db, counters).insertMany(Array.from({ length: 50_000 }, (_, id) => ({ id })));
}

/** Saves two invoices, and dies when it has written the total and one line of the second. */
async function dieWhileSaving() {
  let lines = 0;
  const db = connect({ dialect, location }, (sql) => {
    if (sql.startsWith('UPDATE "InvoiceLine"') && ++lines === 3)
      process.kill(process.pid, 'SIGKILL');
  });
  const stored = repository(db, invoices);
  await allReady();
  for (const key of [1, 2]) {
    const invoice = (await stored.get(key)) as Invoice;
    await stored.save(invoice.addTo(invoice.lines));
  }
}

/** Saves every line of one invoice, again and again. */
async function keepSaving() {
  const db = connect({ dialect, location });
  const stored = repository(db, invoices);
  const invoice = (await stored.get(5)) as Invoice;
  await allReady();
  for (let done = 0; done < 60; done++) await stored.save(invoice.addTo(invoice.lines));
  await db.destroy();
}

const jobs: Record<string, () => Promise<void>> = {
  increment,
  incrementLive,
  dieWhileInserting,
  dieWhileSaving,
  keepSaving,
};
await jobs[job]?.();
process.disconnect();
