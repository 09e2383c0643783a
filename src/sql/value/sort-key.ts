import type { Dialect } from '../dialect.js';
import type { Column } from '../table/column.js';

/** Gives the expression by which a value is compared, from the SQL for the value. */
export type SortKey = (value: string) => string;

/**
 * RFC 3339 text in any spelling, as text in UTC with nine digits of a second. `julianday` would round
 * to milliseconds, and knows no lower-case "t", no leap second and no offset above 14 hours.
 * Indexes hold this very expression, so it is a stored format.
 */
const instant: SortKey = (time) => {
  const back = `iif(substr(${time}, -6, 1) = '-', '+', '-') || substr(${time}, -5)`;
  const toUtc = `iif(${time} GLOB '*[+-][0-9][0-9]:[0-9][0-9]', ${back}, '+00:00')`;
  const minute = `strftime('%Y-%m-%d %H:%M:', upper(substr(${time}, 1, 16)), ${toUtc})`;
  return `(${minute} || printf('%012.9f', substr(${time}, 18)))`;
};

const number: SortKey = (decimal) => `CAST(${decimal} AS NUMERIC)`;

/** What queries and indexes use in place of a column whose text does not sort as its values do. */
export function sortKeyOf({ type }: Column, dialect: Dialect): SortKey | undefined {
  if (dialect !== 'sqlite') return undefined;
  if (type === 'decimal') return number;
  return type === 'timestamp' || type === 'sqlite-time' ? instant : undefined;
}
