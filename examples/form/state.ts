// Typing goes into the draft. A commit moves it into the invoice, where it is one step of the history.

import * as a from 'attrium';
import { Invoice } from './invoice.js';
import { languages } from './languages.js';
import { retype, type Texts, textsOf } from './texts.js';

const Page = a.model({
  language: a.oneOf(['en', 'de'], { default: 'en' }),
  status: a.oneOf(['loading', 'unsaved', 'saving', 'saved', 'offline'], { default: 'loading' }),
  canRetype: a.boolean({ default: false }),
});
/** What another tab has saved in the inputs that this tab has changed too. */
const Clashes = a.model({ byName: a.dict(a.string(), { default: () => ({}) }) });

export const page = new Page();
export const clashes = new Clashes();
export const invoice = new Invoice();
export const draft = a.draft(invoice);
export const steps = a.history(invoice);

/** The typing that was last cancelled, and the invoice that it was typed over. */
let cancelled: [base: Texts, typed: Texts];

const shown = (state: Invoice): Texts => textsOf(a.draft(state, languages[page.language].options));

draft.subscribe(() => {
  if (draft.isDirty) page.canRetype = false;
  else clashes.byName = {};
});

export function speak(language: string): void {
  page.language = language as typeof page.language; // The field refuses any other text.
  page.canRetype = false;
  const { messages, options } = languages[page.language];
  a.configure({ messages });
  draft.setOptions(options);
  document.documentElement.lang = language;
}

/** Commits if all is valid. Only Save may overwrite what another tab has saved. */
export function settle(): void {
  if (draft.isDirty && !Object.keys(clashes.byName).length) draft.commit();
}

export function cancel(): void {
  if (draft.isDirty) {
    cancelled = [shown(invoice), textsOf(draft)];
    page.canRetype = true;
  }
  draft.reset();
}

export function undo(): void {
  settle();
  if (draft.isDirty) cancel();
  else travel(steps.undo);
}

/** Redo first makes the undone steps again, and then brings back cancelled typing. */
export function redo(): void {
  if (steps.canRedo) travel(steps.redo);
  else if (page.canRetype) clashes.byName = retype(draft, ...cancelled);
}

/** After a change from another tab, a step may exceed the limit. Then nothing changes, and the line says why. */
function travel(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof a.ValidationError)) throw error;
    draft.show(error);
  }
}

/**
 * Takes in what another tab has made of `before`. This tab's unsent commits are made again on top, and then
 * its typing. If they clash or are refused, they wait in the draft.
 */
export function merge(before: Invoice, after: Invoice): void {
  const [base, committed, typed] = [shown(before), shown(invoice), textsOf(draft)];
  const earlier = { ...clashes.byName };
  steps.ignore(() => {
    a.restore(invoice, after);
    draft.reset();
    clashes.byName = retype(draft, base, committed);
    settle();
  });
  const found = { ...earlier, ...clashes.byName, ...retype(draft, committed, typed) };
  if (draft.isDirty) clashes.byName = found;
}
