// Typing goes into the draft. A commit moves it into the invoice, where it is one step of the history.

import * as a from 'attrium';
import { Invoice } from './invoice.js';
import { languages } from './languages.js';

const Page = a.model({
  language: a.oneOf(['en', 'de'], { default: 'en' }),
  status: a.oneOf(['unsaved', 'saving', 'saved', 'offline'], { default: 'saved' }),
});

export const page = new Page();
export const invoice = new Invoice();
export const draft = a.draft(invoice);
export const steps = a.history(invoice);

export function speak(language: string): void {
  page.language = language as typeof page.language; // The field refuses any other text.
  const { messages, options } = languages[page.language];
  a.configure({ messages });
  draft.setOptions(options);
  document.documentElement.lang = language;
}

/** Commits, unless the person has yet to answer a message. */
export function settle(): void {
  if (draft.isDirty && !Object.keys(draft.messages).length) draft.commit();
}

/** Typing that can be committed becomes a step first, so that redo brings it back. */
export function undo(): void {
  settle();
  if (draft.isDirty) draft.reset();
  else travel(steps.undo);
}

export function redo(): void {
  travel(steps.redo);
}

/** After a change from another tab, a step may pass the limit. Then nothing changes, and the line says why. */
function travel(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof a.ValidationError)) throw error;
    draft.show(error);
  }
}
