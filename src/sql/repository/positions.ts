/**
 * Ascending positions for `count` items. Those that the rows hold, in their order, are used again, so
 * a table that counts from 1 or in tens goes on doing so.
 */
export function positionsFor(count: number, held: readonly (number | undefined)[]): number[] {
  const positions: number[] = [];
  for (let index = 0; index < count; index++) {
    const least = index ? (positions[index - 1] as number) + 1 : (held[0] ?? 0);
    positions.push(Math.max(held[index] ?? least, least));
  }
  return positions;
}

/** A row's way from one position to another. */
interface Move {
  readonly from: number | undefined;
  readonly to: number | undefined;
}

/**
 * Orders moves so that each goes to a position that is free. Where rows wait for each other in a circle,
 * one of them first makes a detour to a spare position.
 */
export function* inSafeOrder<One extends Move>(
  moves: readonly One[],
): Iterable<{ move: One; isDetour: boolean }> {
  const leaving = new Map(
    moves.filter(({ from, to }) => from !== to).map((move) => [move.from, move]),
  );
  const seen = new Set<One>();
  for (const first of moves) {
    const chain: One[] = [];
    let next: One | undefined = first;
    for (; next && !seen.has(next); next = leaving.get(next.to)) {
      seen.add(next);
      chain.push(next);
    }
    if (next === first && chain.length > 1) yield { move: first, isDetour: true };
    for (const move of chain.reverse()) yield { move, isDetour: false };
  }
}

/** The highest position among some rows or items; 0 if there is none. */
export function highestPosition(
  all: readonly { readonly position?: number | undefined }[],
): number {
  return all.reduce((most, { position }) => Math.max(most, position ?? 0), 0);
}
