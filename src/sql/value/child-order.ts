import type { Column } from '../table/column.js';
import type { Children } from '../table/plan.js';

type Cells = Record<string, unknown>;

/** The columns by which children are ordered. */
export function orderOf({ plan }: Children): Column[] {
  return plan.link.position ? [plan.link.position, ...plan.key] : [...plan.key];
}

/**
 * The function that sorts children's rows in place, if they are ordered by integers. They mostly come in
 * order, and for a database to make sure of that adds a fifth to the query.
 */
export function sorterOf(list: Children): ((rows: Cells[]) => void) | undefined {
  const order = orderOf(list);
  if (order.some(({ type }) => type !== 'integer')) return undefined;
  function compare(left: Cells, right: Cells): number {
    for (const { index } of order) {
      const difference = Number(left[index]) - Number(right[index]);
      if (difference) return difference;
    }
    return 0;
  }
  return (rows) => {
    if (rows.some((row, at) => at > 0 && compare(rows[at - 1] as Cells, row) > 0))
      rows.sort(compare);
  };
}
