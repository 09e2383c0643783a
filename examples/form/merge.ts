// Who wins when two tabs edit one invoice. Each input keeps the side that has changed it, and a line
// that one side has edited stays although the other has removed it. This tab's side is text, since it
// may be half typed, or pass the limit together with theirs. Then it waits in the draft, with its message.

import * as a from 'attrium';
import type { Invoice } from './invoice.js';
import { languages } from './languages.js';
import { draft, invoice, page, settle, steps } from './state.js';

const HEAD = ['customer', 'due'] as const;
const CELLS = ['item', 'count', 'price'] as const;

const idsOf = (form: a.Draft<Invoice>): string[] =>
  form.get('lines').map((_, index) => form.get(`lines[${index}].id`));

/** Each input by a name that does not change when its line moves, with its path. */
const inputsOf = (form: a.Draft<Invoice>) => [
  ...HEAD.map((path) => [path, path] as const),
  ...idsOf(form).flatMap((id, index) =>
    CELLS.map((cell) => [`${id} ${cell}`, `lines[${index}].${cell}`] as const),
  ),
];

function read(form: a.Draft<Invoice>) {
  const texts = new Map<string, string>(
    inputsOf(form).map(([name, path]) => [name, form.get(path)]),
  );
  return { texts, ids: idsOf(form) };
}

/** Puts the lines of the draft into an order, adding and removing some. */
function arrange(ids: string[]): void {
  const present = idsOf(draft);
  for (const [index, id] of ids.entries()) {
    const at = present.indexOf(id);
    if (at < 0) draft.insert('lines', index, { id });
    else if (at !== index) draft.move('lines', at, index);
    if (at >= 0) present.splice(at, 1);
    present.splice(index, 0, id);
  }
  while (present.length > ids.length && present.pop()) draft.remove('lines', ids.length);
}

/** Takes in what another tab has made of `before`. */
export function merge(before: Invoice, after: Invoice): void {
  const { options, clash } = languages[page.language];
  const wasTyping = draft.isDirty;
  const base = read(a.draft(before, options));
  const theirs = read(a.draft(after, options));
  const mine = read(draft);
  const hasChanged = (side: typeof base, name: string): boolean =>
    side.texts.has(name) && side.texts.get(name) !== base.texts.get(name);
  const stays = (id: string): boolean =>
    [mine, theirs].every((side) => side.ids.includes(id)) ||
    [mine, theirs].some((side) => CELLS.some((cell) => hasChanged(side, `${id} ${cell}`)));
  const shared = (one: typeof base, other: typeof base): string =>
    `${one.ids.filter((id) => other.ids.includes(id))}`;
  const haveIMoved = shared(mine, base) !== shared(base, mine);

  steps.ignore(() => a.restore(invoice, after));
  arrange(
    [...new Set([...(haveIMoved ? mine.ids : []), ...theirs.ids, ...mine.ids])].filter(stays),
  );
  const issues = inputsOf(draft).flatMap(([name, path]) => {
    const their = theirs.texts.get(name);
    const text = their === undefined || hasChanged(mine, name) ? mine.texts.get(name) : their;
    if (text !== draft.get(path)) draft.set(path, text as string);
    const isClash = hasChanged(theirs, name) && text !== their;
    return isClash ? { path, message: clash(their as string) } : [];
  });
  if (issues.length) draft.show({ issues });
  if (!wasTyping) settle();
}
