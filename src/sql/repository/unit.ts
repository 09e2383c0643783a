import { ConflictError } from '../errors.js';
import { atomically, type Steps } from '../session/atomically.js';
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

/** What a unit has given, and the receipt if the user may yet undo it. */
interface Written<Result> {
  readonly result: Result;
  readonly receipt: Receipt | undefined;
}

/**
 * Runs `steps` all or nothing. `isSimple` tells whether they are one statement whose result needs no
 * check, which spares PostgreSQL a transaction. `onDoubt` is called if their commit got no answer.
 */
export async function writeAsUnit<Result>(
  db: Database,
  home: Home,
  isSimple: (description: Description) => boolean,
  steps: (unit: Unit) => Promise<Result>,
  onDoubt?: () => void,
): Promise<Written<Result>> {
  await checkedVersion(db);
  const description = await home.describeAhead(new Session(db));
  const isSingle =
    !!description && !description.table.indirect && !home.children.length && isSimple(description);
  const write: Steps<Written<Result>> = async (session, nested) => {
    const unit: Unit = {
      session,
      nested,
      sequences: new Sequences(),
      model: home.mapping.plan.model,
    };
    const result = await steps(unit);
    await unit.sequences.advance(session).catch((error) => {
      // The row is stored already, and a sequence that lags behind loses nothing.
      if (nested || !isSingle) throw error;
    });
    return {
      result,
      receipt: nested ? await takeReceipt(session, db, unit.returnedIds) : undefined,
    };
  };
  try {
    return await atomically(db, write, { isSingle, onDoubt });
  } catch (error) {
    // A conflict is no sign of a changed table, and comes often.
    if (!(error instanceof ConflictError)) home.forget();
    throw error;
  }
}
