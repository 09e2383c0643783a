// How a list reads text: repeated keys, indexes, a separator, or JSON in one cell.

import { type Key, Refusal, refuseWith } from '../issue/refusal.js';
import { acceptJson } from '../json/read.js';
import { brokenRules } from '../value/rule.js';
import type { Source } from '../value/source.js';
import type { Parse, RuntimeField, Spec } from '../value/spec.js';
import { isBlank, takesBlank } from './blanks.js';
import { cellFor } from './cells.js';
import { withLineFeeds } from './line-breaks.js';
import { countGaps } from './record.js';
import { type Row, rowsOf } from './rows.js';

/** Hidden key of the `Origin` of items that were read from cells. It passes `convert` with them. */
const ORIGIN = /* @__PURE__ */ Symbol('origin');

/** How items stood in a record of text, if not simply one after the other. */
interface Origin {
  /** What the input called each. */
  readonly labels?: readonly Key[];
  /** They were JSON in one cell, and come from this source. */
  readonly source?: Source;
}

function withOrigin(items: unknown[], origin: Origin): unknown[] {
  return Object.defineProperty(items, ORIGIN, { value: origin });
}

/** An index can be any number, so there is a limit to the items that the gaps stand for. */
const MAX_SKIPPED = 1000;

/** Lists nest, so there is also one for all the lists of a parse together. */
const MAX_SKIPPED_IN_ALL = 20_000;

/** The rows, with `filler` at each index that they skip. */
function withGaps(rows: Row[], filler: unknown, source: Source): Row[] | Refusal {
  const all: Row[] = [];
  let next = 0;
  let skipped = 0;
  for (const row of rows) {
    const [label] = row;
    if (typeof label === 'number') {
      skipped += Math.max(label - next, 0);
      if (skipped > MAX_SKIPPED) {
        return refuseWith('index', `skips over ${MAX_SKIPPED} indexes`, MAX_SKIPPED);
      }
      for (; next < label; next++) all.push([next, filler]);
      next = label + 1;
    }
    all.push(row);
  }
  if (countGaps(source, skipped) <= MAX_SKIPPED_IN_ALL) return all;
  const refusal = refuseWith(
    'index',
    `skips over ${MAX_SKIPPED_IN_ALL} indexes, with the other lists`,
    MAX_SKIPPED_IN_ALL,
  );
  refusal.isFinal = refusal.isDecisive = true;
  return refusal;
}

/** The rows of a list, in which a gap keeps its place if an item without a key has a meaning. */
function keepPlaces(
  part: RuntimeField,
  rows: Row[],
  source: Source,
  depth: number,
): Row[] | Refusal {
  if (!rows.some(([label], at) => typeof label === 'number' && label !== at)) return rows;
  const missing = cellFor(part, undefined, source, depth + 1);
  if (missing === false) return withGaps(rows, false, source);
  const mayLack = takesBlank(part) && !(part.accept(missing, source, depth + 1) instanceof Refusal);
  return mayLack ? withGaps(rows, undefined, source) : rows;
}

/** The hooks with which a list of `part` reads text. */
export function listText(
  list: () => RuntimeField,
  part: RuntimeField,
  { separator, convert }: { separator?: string; convert?: unknown },
): Pick<Spec, 'text' | 'prepare'> {
  const splitterAt =
    (mark = '') =>
    (text: string): string[] =>
      mark ? text.split(mark).map((item) => item.trim()) : [text];
  const split = splitterAt(separator);
  const splitInForm = splitterAt(separator && withLineFeeds(separator));
  const whenMissing = ({ form }: Source): unknown =>
    form && !list().options.optional ? [] : undefined;

  /** Whether the list takes a cell as plain text. With `convert`, that has split it already. */
  function takesAsText(cell: string, source: Source, depth: number): boolean {
    const texts = convert ? [cell] : split(cell).filter(Boolean);
    const fits = (text: string): boolean =>
      !(part.accept(cellFor(part, text, source, depth + 1), source, depth + 1) instanceof Refusal);
    return !brokenRules(list().spec, texts) && texts.every(fits);
  }

  /** The items of a cell that holds the whole list as JSON, or nothing if it is to be read as text. */
  function jsonItems(cell: unknown, source: Source, depth: number): unknown {
    if (typeof cell !== 'string' || !/^\s*\[/.test(cell)) return undefined;
    const found = acceptJson(cell, source, (data, from) => {
      const items = data as unknown[];
      const tried = list().acceptFilled(items, from, depth);
      // The cell `[2024]` in a list of strings is one item of text. An array of strings that only
      // breaks a rule is still meant as JSON.
      const holdsOtherType =
        tried instanceof Refusal &&
        !tried.isDecisive &&
        tried.problems.some(({ code }) => code === 'type' || code === 'union');
      if (holdsOtherType && takesAsText(cell, source, depth)) return undefined;
      return withOrigin(items, { source: from });
    });
    if (!(found instanceof Refusal)) return found;
    // If it is no item either, what starts as an array of strings or objects is broken JSON.
    return /^\s*\[\s*["{]/.test(cell) && !takesAsText(cell, source, depth) ? found : undefined;
  }

  function fromCells(cell: unknown, source: Source, depth: number): unknown {
    const whole = convert ? undefined : jsonItems(cell, source, depth);
    if (whole) return whole;
    if (cell === null || (cell === '' && list().absence.allowsBlank)) return cell;
    let rows = rowsOf(cell, depth, source.form ? splitInForm : split);
    if (!(rows instanceof Refusal)) rows = keepPlaces(part, rows, source, depth);
    if (rows instanceof Refusal) return rows;
    const keepsBlanks = takesBlank(part);
    const items: unknown[] = [];
    const labels: Key[] = [];
    for (const [at, [label = at, one]] of rows.entries()) {
      if (!keepsBlanks && isBlank(one, depth)) continue;
      const item = cellFor(part, one, source, depth + 1);
      if (item instanceof Refusal && item.isFinal) return item;
      items.push(item);
      labels.push(label);
    }
    if (labels.some((label, index) => label !== index)) return withOrigin(items, { labels });
    if (items.length) return items;
    return whenMissing(source) ?? (rows.length || list().absence.allowsBlank ? '' : items);
  }

  /** `convert` gets the cells, so JSON is read only if it has left that as it was. */
  function prepare(input: unknown, source: Source): unknown {
    const isOneCell = source.text && Array.isArray(input) && input.length === 1;
    return (isOneCell && jsonItems(input[0], source, 1)) || input;
  }

  return {
    text: { fromCells, whenMissing, fromText: split },
    prepare: convert ? prepare : undefined,
  };
}

/** A list's parser for text: it reads JSON as JSON, and reports each issue at the input's index. */
export function parseTextItems(
  parse: Parse<unknown[]>,
  parseAny: Parse<unknown[]>,
): Parse<unknown[]> {
  return (input, source, depth) => {
    const origin = source.text && (input as { [ORIGIN]?: Origin })[ORIGIN];
    if (origin?.source) return parseAny(input, origin.source, depth);
    const stored = parse(input, source, depth);
    const labels = stored instanceof Refusal && origin?.labels;
    if (!labels) return stored;
    for (const { path } of stored.problems) {
      if (path.length) path[0] = labels[path[0] as number] as Key;
    }
    return stored;
  };
}
