import type { Properties } from './protocol.js';

const NONE: readonly string[] = [];

/**
 * Makes a function that lists the keys of a record for which `isOrdinary` does not hold. Records
 * mostly come with the keys of the one before, in its order, and then each key costs one comparison.
 */
export function keyFilter(
  isOrdinary: (key: string) => boolean,
): (record: Properties) => readonly string[] {
  const lastOrdinary: string[] = [];
  return (record) => {
    let others: string[] | undefined;
    let position = 0;
    for (const key in record) {
      if (key === lastOrdinary[position]) position++;
      else if (isOrdinary(key)) lastOrdinary[position++ % 1000] = key;
      else if (Object.hasOwn(record, key)) {
        others ??= [];
        others.push(key);
      }
    }
    return others ?? NONE;
  };
}
