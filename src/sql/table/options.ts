import { byteLength, foldName, isStorable, MAX_NAME_BYTES } from '../dialect.js';
import { assertArgument } from '../errors.js';
import type { Column } from './column.js';

/** An object of options, which may have only the `known` names. */
export function readOptions(
  subject: string,
  given: unknown,
  known: readonly string[],
): Record<string, unknown> {
  const isObject = typeof given === 'object' && given && !Array.isArray(given);
  assertArgument(isObject, subject, `expected an object with some of: ${known.join(', ')}`);
  for (const name of Object.keys(given)) {
    assertArgument(
      known.includes(name),
      subject,
      `unknown name "${name}"; known: ${known.join(', ')}`,
    );
  }
  return Object.assign(Object.create(null), given);
}

/** The name of a table or a column, which both databases must keep as it is. */
export function readName(subject: string, name: unknown): string {
  assertArgument(
    typeof name === 'string' && name && isStorable(name) && byteLength(name) <= MAX_NAME_BYTES,
    subject,
    `expected a name of 1 to ${MAX_NAME_BYTES} bytes, without a NUL or a lone surrogate`,
  );
  return name;
}

/** The first column that has the name of an earlier one. */
export function repeatedColumn(columns: readonly Column[]): Column | undefined {
  const names = columns.map(({ name }) => foldName(name, 'sqlite'));
  return columns.find((_, index) => names.indexOf(names[index] as string) < index);
}

/** The columns of one attribute, or of an array of different ones. */
export function readAttributes(
  subject: string,
  given: unknown,
  { model, columns }: { model: { name: string }; columns: readonly Column[] },
): Column[] {
  const found = [given].flat().map((name) => {
    const column = columns.find(({ attribute }) => attribute.name === name);
    assertArgument(column, subject, `${model.name} has no field ${String(name)} with a column`);
    return column;
  });
  const distinct = found.length > 0 && new Set(found).size === found.length;
  assertArgument(distinct, subject, 'expected one attribute, or several different ones');
  return found;
}
