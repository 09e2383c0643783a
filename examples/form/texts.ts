// Moves edits from one state of the invoice onto another. It works on the text of the inputs, because an
// edit may be half typed, or may exceed the limit together with another tab's.

import type { Draft } from 'attrium';
import type { Invoice } from './invoice.js';

const CELLS = ['item', 'count', 'price'] as const;

/** The lines in order, and the text of each input by a name that stays when its line moves. */
export interface Texts {
  ids: string[];
  byName: Map<string, string>;
}

export const idsOf = (form: Draft<Invoice>): string[] =>
  form.get('lines').map((_, index) => form.get(`lines[${index}].id`));

/** The name and the path of each input. */
const inputsOf = (form: Draft<Invoice>) => [
  ...(['customer', 'due'] as const).map((path) => [path, path] as const),
  ...idsOf(form).flatMap((id, index) =>
    CELLS.map((cell) => [`${id} ${cell}`, `lines[${index}].${cell}`] as const),
  ),
];

export function textsOf(form: Draft<Invoice>): Texts {
  const byName = new Map(inputsOf(form).map(([name, path]) => [name, form.get(path)]));
  return { ids: idsOf(form), byName };
}

/** Gives a draft these lines, in this order. */
function arrange(form: Draft<Invoice>, ids: string[]): void {
  const present = idsOf(form);
  for (const [index, id] of ids.entries()) {
    const at = present.indexOf(id);
    if (at < 0) form.insert('lines', index, { id });
    else if (at !== index) form.move('lines', at, index);
    if (at >= 0) present.splice(at, 1);
    present.splice(index, 0, id);
  }
  for (const _surplus of present.slice(ids.length)) form.remove('lines', ids.length);
}

/**
 * Types into `form` what `mine` has changed since `base`. A line that one side has edited stays, although
 * the other has removed it. Where both have changed an input, the text that `form` had is returned by name.
 */
export function retype(form: Draft<Invoice>, base: Texts, mine: Texts): Record<string, string> {
  const theirs = textsOf(form);
  const hasChanged = (side: Texts, name: string): boolean =>
    side.byName.has(name) && side.byName.get(name) !== base.byName.get(name);
  const stays = (id: string): boolean =>
    [mine, theirs].every((side) => side.ids.includes(id)) ||
    [mine, theirs].some((side) => CELLS.some((cell) => hasChanged(side, `${id} ${cell}`)));

  // The order is theirs, unless I have moved a line. Lines that only the other side has keep their place.
  const places = mine.ids.map((id) => base.ids.indexOf(id)).filter((place) => place >= 0);
  const haveIMoved = places.some((place, index) => place < (places[index - 1] ?? 0));
  const [leading, other] = haveIMoved ? [mine, theirs] : [theirs, mine];
  const order = [...leading.ids];
  for (const [index, id] of other.ids.entries())
    if (!order.includes(id)) order.splice(index, 0, id);
  arrange(form, order.filter(stays));

  const clashes: Record<string, string> = {};
  for (const [name, path] of inputsOf(form)) {
    const [my = '', their] = [mine.byName.get(name), theirs.byName.get(name)];
    if (my === their || (their !== undefined && !hasChanged(mine, name))) continue;
    form.set(path, my);
    if (hasChanged(theirs, name)) clashes[name] = their as string;
  }
  return clashes;
}
