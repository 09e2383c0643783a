// Random writes, each worked out for the reference and ready to be done to the real target.
import * as a from 'attrium';
import type { Random } from '../support/random.js';
import { TOTALS } from './declare.js';
import { DICT_KEYS, realInput } from './inputs.js';
import { accept, type Cell, inputOf, Node, totalOf, Unspecified } from './naive.js';
import { printInput } from './print.js';
import type { Shape } from './shapes.js';

export interface Write {
  /** What the inputs are stored as; `undefined` for one that is refused. */
  added: (Cell | undefined)[];
  /** What the target has afterwards. */
  keys: string[] | undefined;
  cells: Cell[];
  /** Whether it only puts values in the places of others. */
  isAssignment: boolean;
  /** The item that the real call returns. */
  returns?: Cell;
  run(real): unknown;
  /** The merge patch for the target that does the same, if there is one. */
  patch?: object;
  print(target: string): string;
}

type Draw = (shape: Shape) => unknown;

/** Each runs on the reference's cells as on a real list. `i` is an index or the length. */
const MUTATIONS = [
  { takes: 1, text: '@.push(v)', run: (list, [v]) => list.push(v) },
  { takes: 1, text: '@.push(v)', run: (list, [v]) => list.push(v) },
  { takes: 2, text: '@.push(v, w)', run: (list, [v, w]) => list.push(v, w) },
  { takes: 1, text: '[].push.call(@, v)', run: (list, [v]) => Array.prototype.push.call(list, v) },
  { takes: 1, text: '@.unshift(v)', run: (list, [v]) => list.unshift(v) },
  { takes: 1, text: '@.splice(j, i, v)', run: (list, [v], i, j) => list.splice(j, i, v) },
  { takes: 1, text: '@.fill(v, -1)', needsItem: true, run: (list, [v]) => list.fill(v, -1) },
  { takes: 0, text: '@.splice(i, j)', run: (list, _, i, j) => list.splice(i, j) },
  { takes: 0, text: '@.pop()', returnsItem: true, run: (list) => list.pop() },
  { takes: 0, text: '@.shift()', returnsItem: true, run: (list) => list.shift() },
  { takes: 0, text: '@.reverse()', run: (list) => list.reverse() },
  { takes: 0, text: '@.length = i', run: (list, _, i) => (list.length = i) },
  {
    takes: 0,
    text: '@.sort(byTotal)',
    run: (list, _, _i, _j, total) => list.sort((x, y) => total(x) - total(y)),
  },
];
const FOR_EMPTY = MUTATIONS.filter(({ needsItem }) => !needsItem);

function mutation(random: Random, { shape, cells: before }: Node, draw: Draw): Write {
  const { takes, text, run, returnsItem } = random.pick(before.length ? MUTATIONS : FOR_EMPTY);
  const i = random.below(before.length + 1);
  const j = random.below(4) - 1;
  const inputs = random.several(takes, takes, () => draw(shape.parts[0]));
  const added = inputs.map((input) => accept(shape.parts[0], input));
  const cells = before.slice();
  const result = run(cells, added, i, j, (cell) => totalOf(cell.value));
  return {
    added,
    keys: undefined,
    cells,
    isAssignment: false,
    returns: returnsItem ? result : undefined,
    run: (list) => run(list, inputs.map(realInput), i, j, TOTALS.json),
    print: (target) =>
      text
        .replaceAll(/\b[ijvw]\b/g, (name) => printInput({ i, j, v: inputs[0], w: inputs[1] }[name]))
        .replace('@', target),
  };
}

/** Whether a `null` in a merge patch is a value for a shape, and no removal. */
function listsNull({ kind, nullable, parts }: Shape): boolean {
  return (
    nullable || kind === 'null' || ((kind === 'union' || kind === 'ref') && parts.some(listsNull))
  );
}

/** What a merge patch needs to put `input` in a place whole. A record would be merged, and has nothing. */
function patchFor({ input, part, held }, isInstance: boolean) {
  if (held !== undefined) return undefined;
  if (input === undefined) return isInstance && !listsNull(part) ? null : undefined;
  if (input === null) return listsNull(part) ? null : undefined;
  return typeof input !== 'object' || Array.isArray(input) ? input : undefined;
}

function deletion(random: Random, { shape, keys, cells }: Node): Write {
  const key = random.pick(DICT_KEYS);
  return {
    added: [],
    keys: keys.filter((other) => other !== key),
    cells: cells.filter((_, index) => keys[index] !== key),
    isAssignment: false,
    returns: undefined,
    patch: listsNull(shape.parts[0]) ? undefined : { [key]: null },
    run: (dict) => delete dict[key],
    print: (target) => `delete ${target}.${key}`,
  };
}

/** A value that was read, for writing back: a container as a spread, or as it is. */
function respread(value, held, spreads: boolean) {
  if (!spreads || !(held instanceof Node) || held.isInstance) return value;
  return held.keys ? { ...value } : [...value];
}

/** Sets one place by `=`, or several of an instance by `assign`. Some get what they hold. */
function assignment(random: Random, node: Node, draw: Draw): Write {
  const { shape, isInstance } = node;
  const keys = isInstance ? node.keys : node.keys?.slice();
  const cells = node.cells.slice();
  const usesAssign = isInstance && random.oneIn(3);
  const spreads = !random.oneIn(4);
  const places = [];
  for (let left = usesAssign ? 1 + random.below(3) : 1; left > 0; left--) {
    const key = keys ? random.pick(isInstance ? keys : DICT_KEYS) : random.below(cells.length + 1);
    // A kept key is written by itself.
    if (places.some((place) => [place.key, key].includes('other') || place.key === key)) continue;
    if (keys && !keys.includes(key)) keys.push(key);
    const index = keys ? keys.indexOf(key) : key;
    const part = shape.parts[isInstance ? index : 0];
    const held = random.oneIn(8) ? cells[index]?.value : undefined;
    const unsets = (part.optional || part.fallback) && random.oneIn(4);
    const input = held !== undefined ? inputOf(held) : unsets ? undefined : draw(part);
    const givesBack =
      held !== undefined || (input instanceof Node && input === cells[index]?.value);
    cells[index] = accept(part, input);
    if (givesBack && !cells[index])
      throw new Unspecified('a value written back while a transaction has it invalid');
    places.push({ key, held, input, part, cell: cells[index] });
  }
  const given = (real, { key, held, input }) =>
    held === undefined ? realInput(input) : respread(real[key], held, spreads);
  const entries = places.map((place) => [place.key, patchFor(place, isInstance)]);
  const isKept = (place) => place.part.kind === 'kept';
  return {
    patch:
      keys && entries.every(([, value]) => value !== undefined)
        ? Object.fromEntries(entries)
        : undefined,
    added: places.map(({ cell }) => cell),
    keys,
    cells,
    isAssignment: true,
    returns: undefined,
    run(real) {
      if (isKept(places[0])) return (a.kept(real).other = places[0].input);
      if (!usesAssign) return (real[places[0].key] = given(real, places[0]));
      const patch = {};
      for (const place of places) patch[place.key] = given(real, place);
      return a.assign(real, patch);
    },
    print(target) {
      const at = (key) => (keys ? `${target}.${key}` : `${target}[${key}]`);
      const value = ({ key, held, input }) =>
        held === undefined ? printInput(input) : spreads ? `respread(${at(key)})` : at(key);
      if (isKept(places[0])) return `a.kept(${target}).other = ${printInput(places[0].input)}`;
      if (!usesAssign) return `${at(places[0].key)} = ${value(places[0])}`;
      return `a.assign(${target}, { ${places.map((place) => `${place.key}: ${value(place)}`).join(', ')} })`;
    },
  };
}

/** A write to a list, dict or instance. `draw` gives input for a shape. */
export function randomWrite(random: Random, node: Node, draw: Draw): Write {
  const { kind } = node.shape;
  if (kind === 'list' && !random.oneIn(4)) return mutation(random, node, draw);
  if (kind === 'dict' && random.oneIn(3)) return deletion(random, node);
  return assignment(random, node, draw);
}
