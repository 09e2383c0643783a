// The reference: a plain tree of values, whose rules are all checked from scratch each time.
import { obeys, type Shape } from './shapes.js';

/** A value in its place, with the shapes that took it: the options of unions, the targets of refs. */
export interface Cell {
  readonly value: Node | number | string | null | undefined;
  readonly takenBy: Shape[];
}

/** A list, dict, tuple or instance. A write replaces `keys` and `cells`, and so is easy to undo. */
export class Node {
  shape: Shape;
  keys: string[] | undefined;
  cells: Cell[];
  frozen = false;
  /** Whether something froze it that was undone, and that the program may still hold. */
  mayBeFrozen = false;
  /** The real instance, from when the program first reads it, and its name in a report. */
  real = undefined;
  variable = '';

  constructor(shape: Shape, keys: string[] | undefined, cells: Cell[]) {
    this.shape = shape;
    this.keys = keys;
    this.cells = cells;
  }

  get isInstance() {
    return this.shape.kind === 'model';
  }

  /** Whether `test` holds for this node or for one inside it. */
  some(test: (node: Node) => unknown): boolean {
    if (test(this)) return true;
    for (const { value } of this.cells) if (value instanceof Node && value.some(test)) return true;
    return false;
  }

  /** An array or a record of what `change` makes of each value that is there. */
  map(change) {
    const { keys, cells } = this;
    if (!keys) return cells.map(({ value }) => change(value));
    const record = {};
    for (let index = 0; index < keys.length; index++) {
      const { value } = cells[index];
      if (value !== undefined) record[keys[index]] = change(value);
    }
    return record;
  }
}

/** Thrown where the manual allows either of two results, which ends the comparison of one world. */
export class Unspecified extends Error {}

export const jsonOf = (value) => (value instanceof Node ? value.map(jsonOf) : value);

/** What a value gives if it is read and written back: containers are copied, instances are not. */
export const inputOf = (value) =>
  value instanceof Node && !value.isInstance ? value.map(inputOf) : value;

export function totalOf(value): number {
  if (!(value instanceof Node)) return typeof value === 'number' ? value : 0;
  let total = 0;
  for (const cell of value.cells) total += totalOf(cell.value);
  return total;
}

/** Whether two values have the same JSON, in whatever order of keys. */
function isEqual(left, right): boolean {
  if (left === right || !(left instanceof Node && right instanceof Node)) return left === right;
  if (!left.keys !== !right.keys) return false;
  const includes = (whole: Node, part: Node) =>
    part.cells.every(({ value }, index) =>
      isEqual(value, whole.cells[part.keys ? whole.keys.indexOf(part.keys[index]) : index]?.value),
    );
  return includes(left, right) && includes(right, left);
}

/** Whether the same shapes took two cells of equal JSON, all the way down. */
function isTakenAlike({ value: left, takenBy }: Cell, other: Cell): boolean {
  if (!(left instanceof Node)) return true;
  const right = other.value as Node;
  if (takenBy.some((shape, index) => shape !== other.takenBy[index])) return false;
  if (left.shape !== right.shape) return false;
  return left.cells.every((cell, index) =>
    isTakenAlike(cell, right.cells[left.keys ? right.keys.indexOf(left.keys[index]) : index]),
  );
}

function hasRepeats(cells: Cell[]): boolean {
  for (let later = 1; later < cells.length; later++) {
    for (let earlier = 0; earlier < later; earlier++) {
      if (!isEqual(cells[earlier].value, cells[later].value)) continue;
      if (isTakenAlike(cells[earlier], cells[later])) return true;
      throw new Unspecified('equal items that different options of a union took');
    }
  }
  return false;
}

/** Whether two cells hold the same leaves and the very same instances, in the same order. */
export function hasSameContent(before: Cell | undefined, after: Cell | undefined): boolean {
  const isSame = (left, right) =>
    left === right ||
    (left instanceof Node &&
      right instanceof Node &&
      !left.isInstance &&
      !right.isInstance &&
      left.keys?.join() === right.keys?.join() &&
      left.cells.length === right.cells.length &&
      left.cells.every(({ value }, index) => isSame(value, right.cells[index].value)));
  if (before === after) return true;
  if (!before || !after || !isSame(before.value, after.value)) return false;
  if (isTakenAlike(before, after)) return true;
  throw new Unspecified('the same content, which another option of a union takes');
}

export const fitsLength = ({ minLength, maxLength }: Shape, length: number) =>
  length >= minLength && length <= maxLength;

/** Whether a node obeys `unique`, the limits of a dict or its invariants. */
function obeysOwnRules({ shape, cells }: Node, total: number): boolean {
  for (const rule of shape.invariants) if (!obeys(rule, total)) return false;
  if (total > shape.computed?.max) return false;
  if (shape.kind === 'dict' && !fitsLength(shape, cells.length)) return false;
  return !(shape.unique && hasRepeats(cells));
}

/** The total of a node, or `NaN` if it or anything inside it breaks a rule. */
function checkedTotal(node: Node): number {
  let total = 0;
  for (const { value, takenBy } of node.cells) {
    if (typeof value === 'number') total += value;
    if (!(value instanceof Node)) continue;
    const part = checkedTotal(value);
    for (const { check } of takenBy) if (check && !obeys(check, part)) return NaN;
    total += part;
  }
  return obeysOwnRules(node, total) ? total : NaN;
}

export const isValid = (node: Node) => !Number.isNaN(checkedTotal(node));

const IS_LEAF = {
  integer: (input) => typeof input === 'number' && input >= 0 && input <= 9,
  string: (input) => typeof input === 'string' && input.length <= 2,
  datetime: (input) => typeof input === 'string' && input.endsWith('Z'),
  null: (input) => input === null,
  kept: () => true,
  tag: (input, shape) => input === shape.name,
};

/** How many keys of the input the models have left out so far. */
let dropped = 0;

/** Whether `option` was refused only at keys of `input` that `winner` drops. */
function hidesRefusal(option: Shape, winner: Node, input): boolean {
  if (option.kind === 'ref') return hidesRefusal(option.parts[0], winner, input);
  if (!option.parts.length) return false;
  if (option.kind !== 'model' || !winner.isInstance) throw new Unspecified('a key dropped inside');
  const refused = option.names.filter((name, index) => !accept(option.parts[index], input[name]));
  const isTag = (name) => ['tag', 'null'].includes(option.parts[option.names.indexOf(name)].kind);
  const isDropped = (name) => input[name] !== undefined && !winner.keys.includes(name);
  if (
    refused.some(isTag) ||
    refused.some((name) => !isDropped(name) && typeof input[name] !== 'object')
  )
    return false;
  if (refused.some((name) => typeof input[name] === 'object') || option.computed)
    throw new Unspecified('a refusal inside a value');
  return refused.length > 0;
}

/** The first option that drops no key, or else the first that fits, unless it hides a refusal. */
function acceptOption(options: Shape[], input): Cell | undefined {
  const before = dropped;
  let first: Cell | undefined;
  const refused: Shape[] = [];
  for (const option of options) {
    dropped = before;
    const cell = accept(option, input);
    if (cell && dropped === before) return cell;
    first ??= cell;
    if (!cell) refused.push(option);
  }
  const hides = first && refused.some((option) => hidesRefusal(option, first.value as Node, input));
  dropped = before + 1;
  return hides ? undefined : first;
}

/** A cell that shares nothing with the original. A child that is held twice is copied once. */
function copyOf({ value, takenBy }: Cell, copies: Map<Node, Node>): Cell {
  if (!(value instanceof Node)) return { value, takenBy };
  if (!copies.has(value))
    copies.set(
      value,
      new Node(
        value.shape,
        value.keys,
        value.cells.map((cell) => copyOf(cell, copies)),
      ),
    );
  return { value: copies.get(value), takenBy };
}

/** An instance of a derived model, with copies of what it has in common with one of its source. */
function acceptRelative(shape: Shape, original: Node): Node | undefined {
  if (!isValid(original))
    throw new Unspecified('a copy while a transaction has the original invalid');
  const copies = new Map<Node, Node>();
  const cells = shape.names.map((name, index) => {
    const cell = original.cells[original.keys.indexOf(name)];
    if (cell && original.shape.parts[original.keys.indexOf(name)] !== shape.parts[index])
      throw new Unspecified('another field of that name');
    return cell ? copyOf(cell, copies) : accept(shape.parts[index], undefined);
  });
  const node = cells.every(Boolean) && new Node(shape, shape.names, cells);
  return node && obeysOwnRules(node, totalOf(node)) ? node : undefined;
}

function acceptNode(shape: Shape, input): Node | undefined {
  const { kind, parts, names } = shape;
  if (input instanceof Node && shape.stemsFrom(input.shape)) return acceptRelative(shape, input);
  if (input instanceof Node) return input.shape.isOrExtends(shape) ? input : undefined;
  const isArray = kind === 'list' || kind === 'tuple';
  if (typeof input !== 'object' || !input || Array.isArray(input) !== isArray) return undefined;
  if (kind === 'tuple' && input.length !== parts.length) return undefined;
  if (kind === 'list' && !fitsLength(shape, input.length)) return undefined;
  if (kind === 'model' && Object.keys(input).some((key) => !names.includes(key))) {
    if (shape.keeps && names.every((name, index) => accept(parts[index], input[name])))
      throw new Unspecified('the keys of another model are kept');
    dropped++;
  }

  const keys = isArray ? undefined : kind === 'model' ? names : Object.keys(input);
  const cells = [];
  for (let index = 0; index < (keys ?? input).length; index++) {
    const part = parts[kind === 'list' || kind === 'dict' ? 0 : index];
    const cell = accept(part, input[keys ? keys[index] : index]);
    if (!cell) return undefined;
    cells.push(cell);
  }
  const node = new Node(shape, keys, cells);
  return obeysOwnRules(node, totalOf(node)) ? node : undefined;
}

/** What a shape stores for some input, or `undefined` if it refuses it. */
export function accept(shape: Shape, input): Cell | undefined {
  const { kind, parts, check } = shape;
  if (input === undefined) {
    if (shape.hasDefault) return { value: shape.name, takenBy: [] };
    return shape.optional || shape.fallback ? { value: undefined, takenBy: [] } : undefined;
  }
  if (input === null && shape.nullable) return { value: null, takenBy: [] };
  let cell: Cell | undefined;
  if (kind === 'union') cell = acceptOption(parts, input);
  else if (kind === 'ref') cell = accept(parts[0], input);
  else if (!parts.length)
    cell = IS_LEAF[kind](input, shape) ? { value: input, takenBy: [] } : undefined;
  else {
    const value = acceptNode(shape, input);
    cell = value && { value, takenBy: [] };
  }
  if (!cell) return undefined;
  if (check && (cell.value === null ? check.refusesNull : !obeys(check, totalOf(cell.value))))
    return undefined;
  cell.takenBy.push(shape);
  return cell;
}

/** Whether plain data shows a value. With `asRead`, a fallback may stand for what is absent. */
export function shows(data, value, asRead = false): boolean {
  if (!(value instanceof Node)) return value === (data instanceof Date ? data.toISOString() : data);
  const { keys, cells, shape } = value;
  if (typeof data !== 'object' || !data || Array.isArray(data) === !!keys) return false;
  if (!keys) {
    return (
      data.length === cells.length && cells.every((cell, at) => shows(data[at], cell.value, asRead))
    );
  }
  if (shape.computed && !asRead && data.tally !== '|'.repeat(totalOf(value))) return false;
  // Only JSON promises an order of keys, and a model that keeps keys has that of its input.
  const given = Object.keys(data).filter((key) => key !== 'tally');
  let found = 0;
  for (let index = 0; index < keys.length; index++) {
    const part = cells[index].value;
    const key = keys[index];
    // A snapshot has no kept keys.
    if (key === 'other' && asRead && Object.isFrozen(data)) continue;
    const fallback = asRead && value.isInstance && shape.parts[index].fallback;
    if (fallback && part === undefined && data[key] !== undefined) {
      if (JSON.stringify(data[key]) !== JSON.stringify(fallback)) return false;
    } else if (!shows(data[key], part, asRead)) return false;
    if (data[key] === undefined) continue;
    if (!asRead && !shape.keeps && given[found] !== key) return false;
    found++;
  }
  return found === given.length;
}
