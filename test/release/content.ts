import * as a from 'attrium';
import { Secret } from 'attrium/secret';

/** What a program sees of a value, as plain data: each attribute as it reads, secrets revealed. */
function readAll(value) {
  if (value instanceof Secret) return { secret: readAll(value.reveal()) };
  if (value instanceof Date) return { date: value.toISOString() };
  if (value instanceof Uint8Array) return { bytes: [...value] };
  if (value === undefined || typeof value === 'bigint') return { [typeof value]: String(value) };
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(readAll);
  if (value[Symbol.toStringTag]?.startsWith('Temporal.')) return { temporal: String(value) };
  const isModel = typeof value.constructor?.safeParse === 'function';
  const names = isModel ? a.attributesOf(value).map(({ name }) => name) : Object.keys(value);
  return Object.fromEntries(names.map((name) => [name, readAll(value[name])]));
}

/** All that an instance holds. Its JSON is text, so that order counts, less the random nonces. */
export const contentOf = (instance) => ({
  reads: readAll(instance),
  json: JSON.stringify(instance).replaceAll(/(attrium-secret:v1:k1):[\w:-]+/g, '$1'),
});
