// The fewest removals, moves and insertions that turn one list into another.

/** One step, with indexes as the list has them just then. An insertion names its index in the result. */
type Move =
  | { readonly op: 'remove'; readonly at: number }
  | { readonly op: 'move'; readonly from: number; readonly at: number }
  | { readonly op: 'add'; readonly item: number; readonly at: number };

/** A longest run of the matches that rises, and so can stay where it is. */
function longestRise(matches: readonly number[]): Set<number> {
  /** For each length, the lowest value that ends a rise so long. */
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const match of matches) {
    if (match < 0) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as number) < match) low = middle + 1;
      else high = middle;
    }
    ends[low] = match;
    previous.set(match, ends[low - 1]);
  }
  const rise = new Set<number>();
  for (let match = ends.at(-1); match !== undefined; match = previous.get(match)) rise.add(match);
  return rise;
}

/** `matches` has, for each item of the result, its index among the `length` items before, or -1. */
export function movesFor(length: number, matches: readonly number[]): Move[] {
  if (matches.length === length && matches.every((match, index) => match === index)) return [];
  const moves: Move[] = [];
  const matched = new Set(matches);
  for (let at = length - 1; at >= 0; at--) if (!matched.has(at)) moves.push({ op: 'remove', at });
  const order = [...Array(length).keys()].filter((index) => matched.has(index));
  const staying = longestRise(matches);
  // Each item goes behind the one that is before it in the result, which stands at `last`.
  let last = -1;
  matches.forEach((match, item) => {
    if (staying.has(match)) {
      last = order.indexOf(match, last + 1);
      return;
    }
    const from = match < 0 ? -1 : order.indexOf(match);
    if (from >= 0) order.splice(from, 1);
    if (from < 0 || from > last) last++;
    order.splice(last, 0, match);
    moves.push(from < 0 ? { op: 'add', item, at: last } : { op: 'move', from, at: last });
  });
  return moves;
}
