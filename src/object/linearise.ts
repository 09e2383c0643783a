/**
 * C3's merge: one order that keeps the order of every list, and prefers the earlier lists.
 * Where there is none, `conflict` holds the items that each have to wait for another.
 */
export function linearise<T>(lists: readonly (readonly T[])[]): { order: T[]; conflict: T[] } {
  const order: T[] = [];
  let rest = lists.filter((list) => list.length);
  while (rest.length) {
    const heads = rest.map((list) => list[0] as T);
    const next = heads.find((head) => !rest.some((list) => list.includes(head, 1)));
    if (next === undefined) return { order, conflict: [...new Set(heads)] };
    order.push(next);
    rest = rest.map((list) => (list[0] === next ? list.slice(1) : list)).filter((l) => l.length);
  }
  return { order, conflict: [] };
}
