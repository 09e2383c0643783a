// How a list reads text: repeated keys, indexes, a separator, or JSON in one cell.
import { isBlank, mayBeLeftOut, takesBlank } from '../composite/blank-cells.js';
import { cellFor } from '../field/cells.js';
import { acceptJson } from '../field/json-text.js';
import type { Kind, Parse, RuntimeField } from '../field/kind.js';
import type { Source } from '../field/source.js';
import { type Key, Refusal, refuseWith } from '../issue/refusal.js';
import { type Row, rowsOf } from './text-items.js';

/** For items that came from cells: what the input called each, where that is not its index. */
const labelsOf = /* @__PURE__ */ new WeakMap<unknown[], readonly Key[]>();

/** For items that stood as JSON in one cell: the source that they come from. */
const jsonSourceOf = /* @__PURE__ */ new WeakMap<unknown[], Source>();

/** An index can be any number, so there is a limit to the unticked boxes that it stands for. */
const MAX_UNTICKED = 1000;

/** The items of a cell that holds the whole list as JSON. */
function jsonItems(part: RuntimeField, cell: unknown, source: Source, depth: number): unknown {
  if (typeof cell !== 'string' || !/^\s*\[/.test(cell)) return undefined;
  const found = acceptJson(cell, source, (data, from) => {
    const items = data as unknown[];
    const fits = (input: unknown): boolean =>
      !(part.accept(input, from, depth + 1) instanceof Refusal);
    // In a list of pairs, `[1,2]` is one item.
    if (part.spec.toJson && items.length && fits(items) && !fits(items[0])) return undefined;
    jsonSourceOf.set(items, from);
    return items;
  });
  // `[draft]` is an item, but what starts as an array of strings or objects is broken JSON.
  return found instanceof Refusal && !/^\s*\[\s*["{]/.test(cell) ? undefined : found;
}

/** The rows of a list of checkboxes, with those that the form left out. */
function withUnticked(rows: Row[]): Row[] | Refusal {
  if (!rows.every(([label]) => typeof label === 'number')) return rows;
  const length = ((rows.at(-1)?.[0] as number) ?? -1) + 1;
  if (length > rows.length + MAX_UNTICKED) {
    return refuseWith('index', `skips over ${MAX_UNTICKED} indexes`, MAX_UNTICKED);
  }
  const cells = new Map(rows);
  return Array.from({ length }, (_row, index) => [index, cells.get(index) ?? false]);
}

/** The hooks with which a list of `part` reads text. */
export function listText(
  list: () => RuntimeField,
  part: RuntimeField,
  { separator, convert }: { separator?: string; convert?: unknown },
): Pick<Kind, 'fromCells' | 'fromText' | 'missingText' | 'prepare'> {
  const split = (text: string): string[] =>
    separator ? text.split(separator).map((item) => item.trim()) : [text];
  const missingText = ({ form }: Source): unknown =>
    form && !list().options.optional ? [] : undefined;

  function fromCells(cell: unknown, source: Source, depth: number): unknown {
    const whole = convert ? undefined : jsonItems(part, cell, source, depth);
    if (whole) return whole;
    if (cell === null || (cell === '' && mayBeLeftOut(list()))) return cell;
    let rows = rowsOf(cell, depth, split);
    if (!(rows instanceof Refusal) && part.spec.missingText?.(source) === false)
      rows = withUnticked(rows);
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
    if (labels.some((label, index) => label !== index)) labelsOf.set(items, labels);
    if (items.length) return items;
    return missingText(source) ?? (rows.length || mayBeLeftOut(list()) ? '' : items);
  }

  /** `convert` gets the cells, so JSON is read only if it has left that as it was. */
  function prepare(input: unknown, source: Source): unknown {
    const isOneCell = source.text && Array.isArray(input) && input.length === 1;
    return (isOneCell && jsonItems(part, input[0], source, 1)) || input;
  }

  return { fromCells, fromText: split, missingText, ...(!!convert && { prepare }) };
}

/** A list's parser for text: it reads JSON as JSON, and reports each issue at the input's index. */
export function parseTextItems(
  parse: Parse<unknown[]>,
  parseAny: Parse<unknown[]>,
): Parse<unknown[]> {
  return (input, source, depth) => {
    const jsonSource = source.text && jsonSourceOf.get(input);
    if (jsonSource) return parseAny(input, jsonSource, depth);
    const stored = parse(input, source, depth);
    const labels = stored instanceof Refusal && labelsOf.get(input);
    if (!labels) return stored;
    for (const { path } of stored.problems) {
      if (path.length) path[0] = labels[path[0] as number] as Key;
    }
    return stored;
  };
}
