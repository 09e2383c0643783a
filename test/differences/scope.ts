// The names that a program can use beside its own variables.
import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import * as a from 'attrium';
import * as geo from 'attrium/geo';
import { aesGcm, secret } from 'attrium/secret';
import * as temporal from 'attrium/temporal';
import * as ownKinds from './own-kinds.js';
import { isInstance, orError, show, showError } from './show.js';

/** What the callbacks of a program tell of one step. */
export interface Log {
  events: string[];
  calls: Record<string, number>;
}

const cipher = aesGcm({ keys: { k1: new Uint8Array(32) }, current: 'k1' });

const read = (value) => show(value, { reads: true });
const json = (value) =>
  JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part)) ?? '';

function fail(): never {
  throw new Error('thrown by the program');
}

/** Refuses two texts in `rarity`, one of them with a message, and always the same ones. */
function verdict(text: string, rarity: number): boolean | string {
  let hash = 7;
  for (let index = 0; index < text.length; index++)
    hash = (hash * 31 + text.charCodeAt(index)) % 1_000_003;
  return hash % rarity === 1 ? 'not this one' : hash % rarity !== 2;
}

function formOf(cells: [string, string][]): FormData {
  const form = new FormData();
  for (const [key, text] of cells) form.append(key, text);
  return form;
}

function dataOf({ success, data, error }) {
  if (success) return data;
  throw { returned: error };
}

function validate(schema, input) {
  const { issues, value } = schema['~standard'].validate(input);
  if (issues) throw { returned: issues };
  return value;
}

/** The verdict alone: the assertion's message would show the internals. */
function deepEqual(left, right): boolean {
  try {
    deepStrictEqual(left, right);
    return true;
  } catch (error) {
    if (error.code !== 'ERR_ASSERTION') throw error;
    return false;
  }
}

function respread(value) {
  if (Array.isArray(value)) return [...value];
  return value?.constructor === Object ? { ...value } : value;
}

/** Functions that need no memory. */
const FIXED = {
  ...{ a, geo, temporal, secret, cipher, inspect, ...ownKinds },
  ...{ read, json, fail, verdict, formOf, dataOf, validate, deepEqual, respread },
  byJson: (left, right) => json(left).length - json(right).length,
};

/** A scope for one program. `names` has the objects that its variables hold. */
export function createScope(log: Log, names: Map<object, string>) {
  const note = (value) => void log.events.push(show(value, { names }));
  const snapshots = new Map<object, string>();
  const marks = new Map<object, unknown[]>();
  let watchers = 0;

  /** Numbers the parts of a snapshot, so that it shows which are those of an earlier one. */
  function remember(part): void {
    if (typeof part !== 'object' || !part || snapshots.has(part) || isInstance(part)) return;
    snapshots.set(part, `snapshot${snapshots.size}`);
    if (Array.isArray(part) || part.constructor === Object) Object.values(part).forEach(remember);
  }

  return {
    ...FIXED,
    note,
    counted:
      (label: string, callback) =>
      (...args) => {
        log.calls[label] = (log.calls[label] ?? 0) + 1;
        return callback(...args);
      },
    attempt(run: () => unknown): void {
      try {
        run();
      } catch (error) {
        log.events.push(`caught ${showError(error, { names })}`);
      }
    },
    /** Watches an instance. `react` runs after the first changes, and gets the way to stop. */
    listen(instance, react?): void {
      const label = `watcher${watchers++}`;
      let heard = 0;
      const stop = a.watch(instance, (changes) => {
        log.events.push(`${label} ${show(changes, { names })}`);
        if (!heard++) react?.(stop);
      });
    },
    snapshot(instance) {
      const snapshot = a.snapshot(instance);
      const text = show(snapshot, { names: snapshots });
      remember(snapshot);
      return text;
    },
    /** What a store gets of an instance, what it loads from that, and what changed since it last asked. */
    stored(instance) {
      const storage = a.storageOf(instance.constructor);
      const [before, now] = [marks.get(instance), storage.marks(instance)];
      marks.set(instance, now);
      const { attributes } = storage;
      const forms = () => attributes.map((attribute) => attribute.jsonOf(instance));
      return [
        before && attributes.map((attribute, index) => attribute.same(before[index], now[index])),
        orError(() => show([forms(), storage.document(forms())])),
        orError(() => show(storage.load(forms()))),
      ];
    },
  };
}
