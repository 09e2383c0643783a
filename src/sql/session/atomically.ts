import type { Database } from './kysely.js';
import { exclusively, isInRawTransaction, type Session } from './session.js';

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

/** Whether a database has said that a COMMIT failed. After any other error, such as a lost reply, it may have stood. */
function isRefusal(error: unknown): boolean {
  return /^(SQLITE_(BUSY|LOCKED|CONSTRAINT)|23|40)/.test(`${Object(error).code}`);
}

/** How some steps are to be run. */
interface Manner {
  /** They are one statement, which needs no transaction of its own. */
  readonly isSingle: boolean;
  /** Called if there is no telling whether their transaction has committed. */
  onDoubt?: (() => void) | undefined;
}

/** Runs `steps` all or nothing: in a transaction of their own, or under a savepoint of the user's. */
export async function atomically<Result>(
  db: Database,
  steps: Steps<Result>,
  manner?: Manner,
): Promise<Result> {
  // In PostgreSQL even one statement needs the savepoint, or its failure would end the user's transaction.
  if (db.isTransaction || (await isInRawTransaction(db))) return underSavepoint(db, steps);
  if (manner?.isSingle) return exclusively(db, (session) => steps(session, false));
  let stage: 'steps' | 'commit' | undefined;
  try {
    return await db.transaction().execute((own) =>
      exclusively(own, async (session) => {
        stage = 'steps';
        const result = await steps(session, false);
        stage = 'commit';
        return result;
      }),
    );
  } catch (error) {
    if (stage === 'commit' && !isRefusal(error)) manner?.onDoubt?.();
    // SQLite has no other way to tell of a BEGIN that was sent past Kysely.
    if (stage || !/within a transaction/.test(String(error))) throw error;
    return underSavepoint(db, steps);
  }
}
