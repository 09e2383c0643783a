import type { Database } from './kysely.js';
import { exclusively, hasOneSession, Session } from './session.js';

/** `nested` tells that they run inside a transaction of the user's, which may yet be rolled back. */
export type Steps<Result> = (session: Session, nested: boolean) => Promise<Result>;

function underSavepoint<Result>(db: Database, steps: Steps<Result>): Promise<Result> {
  // Going back to the savepoint would undo any other statement that ran meanwhile.
  return exclusively(db, async (session) => {
    await session.rows('SAVEPOINT attrium');
    try {
      const result = await steps(session, true);
      await session.rows('RELEASE SAVEPOINT attrium');
      return result;
    } catch (error) {
      // If these fail, the database has ended the whole transaction, and `error` says why.
      await session
        .rows('ROLLBACK TO SAVEPOINT attrium')
        .then(() => session.rows('RELEASE SAVEPOINT attrium'))
        .catch(() => {});
      throw error;
    }
  });
}

/** PostgreSQL only warns of a second BEGIN, and its COMMIT would end the user's transaction. */
async function isInRawTransaction(db: Database, session: Session): Promise<boolean> {
  if (session.dialect === 'sqlite' || !(await hasOneSession(db))) return false;
  // A local setting outlives its statement only inside a transaction.
  return exclusively(db, async (one) => {
    await one.rows("SELECT set_config('attrium.nested', 'on', true)");
    return (await one.value("SELECT current_setting('attrium.nested', true)")) === 'on';
  });
}

/** Runs `steps` all or nothing: in a transaction of their own, or under a savepoint of the user's. */
export async function atomically<Result>(db: Database, steps: Steps<Result>): Promise<Result> {
  if (db.isTransaction || (await isInRawTransaction(db, new Session(db)))) {
    return underSavepoint(db, steps);
  }
  let begun = false;
  try {
    return await db.transaction().execute((own) => {
      begun = true;
      return steps(new Session(own), false);
    });
  } catch (error) {
    // SQLite has no other way to tell of a BEGIN that was sent past Kysely.
    if (begun || !/within a transaction/.test(String(error))) throw error;
    return underSavepoint(db, steps);
  }
}

/** The same for steps that write with one statement, which is all or nothing by itself. */
export async function directly<Result>(db: Database, steps: Steps<Result>): Promise<Result> {
  const nested = db.isTransaction || (await isInRawTransaction(db, new Session(db)));
  return exclusively(db, (session) => steps(session, nested));
}
