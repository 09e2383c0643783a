import type { Session } from '../session/session.js';
import { type Column, isCounter } from '../table/column.js';
import type { Draft } from './draft.js';
import type { Home } from './home.js';

/** The sequence that gives a column's default, although the column does not own it. */
const IN_DEFAULT = `SELECT min(refobjid)::regclass FROM pg_attrdef
  JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum
  JOIN pg_depend ON classid = 'pg_attrdef'::regclass AND objid = pg_attrdef.oid AND refobjsubid = 0
  WHERE adrelid = $1::regclass AND attname = $2 AND pg_get_expr(adbin, adrelid) ~ '^\\(?nextval\\([^()]+\\)\\)?(::\\w+)?$'`;

// A sequence that has given no key yet has no last value, so it is asked for its first.
const ifBehind = (action: string): string => `SELECT CASE
  WHEN NOT has_sequence_privilege(seqrelid, 'UPDATE') THEN NULL
  WHEN NOT has_sequence_privilege(seqrelid, 'USAGE, SELECT') THEN NULL
  WHEN coalesce(pg_sequence_last_value(seqrelid), nextval(seqrelid)) < $3 THEN ${action}
END FROM pg_sequence
WHERE seqrelid = coalesce(pg_get_serial_sequence($1, $2)::regclass, (${IN_DEFAULT})) AND seqincrement > 0 AND $3 BETWEEN seqmin AND seqmax`;

function parametersOf({ target, mapping }: Home, key: bigint): unknown[] {
  return [target, mapping.plan.generatedKey?.name, key];
}

/**
 * Makes PostgreSQL's generated keys go on after those that users give, as SQLite's do. No rollback
 * sets a sequence back, so it is moved last, when all else has succeeded.
 */
export class Sequences {
  readonly #highest = new Map<Home, bigint>();

  /** Notes the keys of some rows. Where the sequence is behind them, the others get the next ones. */
  async note(session: Session, home: Home, drafts: readonly Draft[]): Promise<void> {
    const column = home.mapping.plan.generatedKey as Column;
    const keyed = drafts.filter((draft) => !draft.needsKey);
    if (session.dialect === 'sqlite' || !column || !isCounter(column) || !keyed.length) return;
    let highest = keyed
      .map(({ address }) => BigInt(address.get(column) as number | bigint))
      // biome-ignore lint/complexity/useMathMinMax: Math.max takes no bigint
      .reduce((left, right) => (left > right ? left : right));
    const keyless = drafts.filter((draft) => draft.needsKey);
    if (keyless.length && (await session.value(ifBehind('true'), parametersOf(home, highest)))) {
      for (const draft of keyless) {
        draft.decide(column, column.type === 'bigint' ? String(++highest) : Number(++highest));
        draft.values.set(column, draft.address.get(column));
      }
    }
    this.#highest.set(home, highest);
  }

  /** Moves each sequence past the keys that were noted. */
  async advance(session: Session): Promise<void> {
    for (const [home, key] of this.#highest) {
      await session.rows(ifBehind('setval(seqrelid, $3)'), parametersOf(home, key));
    }
  }
}
