import { ConflictError } from '../errors.js';
import { atomically, directly, type Steps } from '../session/atomically.js';
import type { Database } from '../session/kysely.js';
import { type Receipt, takeReceipt } from '../session/receipt.js';
import { checkedVersion, Session } from '../session/session.js';
import type { Description, Home } from './home.js';
import { Sequences } from './sequences.js';

/** The statements of one call of a repository, which stand or fall together. */
export interface Unit {
  readonly session: Session;
  /** Whether a transaction of the user's is around it. */
  readonly nested: boolean;
  /** The model of the repository, which errors name. */
  readonly model: { readonly name: string };
  readonly sequences: Sequences;
  /** What a statement has returned for the receipt. */
  returnedIds?: unknown;
}

/**
 * Runs `steps` all or nothing, and gives the receipt if the user may yet undo them. `isSimple` tells
 * whether they are one statement whose result needs no check, which spares PostgreSQL a transaction.
 */
export async function writeAsUnit<Result>(
  db: Database,
  home: Home,
  isSimple: (description: Description) => boolean,
  steps: (unit: Unit) => Promise<Result>,
): Promise<{ result: Result; receipt: Receipt | undefined }> {
  await checkedVersion(db);
  const outside = new Session(db);
  const description = await home.describeAhead(outside);
  const isDirect =
    description && !description.table.indirect && !home.children.length && isSimple(description);
  const sequences = new Sequences();
  const write: Steps<{ result: Result; receipt: Receipt | undefined }> = async (
    session,
    nested,
  ) => {
    const unit: Unit = { session, nested, sequences, model: home.mapping.plan.model };
    const result = await steps(unit);
    return {
      result,
      receipt: nested ? await takeReceipt(session, db, unit.returnedIds) : undefined,
    };
  };
  try {
    const written = await (isDirect ? directly : atomically)(db, write);
    await sequences.advance(outside);
    return written;
  } catch (error) {
    // A conflict is no sign of a changed table, and comes often.
    if (!(error instanceof ConflictError)) home.forget();
    throw error;
  }
}
