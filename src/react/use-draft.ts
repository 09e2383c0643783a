import { useEffect } from 'react';
import { type AnyModel, type Class, type Draft, draft, type TextOptions } from '../index.js';
import { type Track, useMadeFor, useView, viewsOf } from './view.js';

/** A draft as one component sees it. It is another object whenever something that was read of it has changed. */
export interface DraftView<Target extends AnyModel> extends Draft<Target> {
  /** The draft itself, which stays the same object. Pass it to a row, which calls `useDraft` with it. */
  readonly draft: Draft<Target>;
}

/** The messages of a draft. Reading one path notes only that path. */
function messagesOf(source: Draft<AnyModel>, track: Track): Draft<AnyModel>['messages'] {
  const noting =
    <Result>(ask: (target: object, path: string | symbol) => Result) =>
    (_target: object, path: string | symbol): Result => {
      if (typeof path === 'string') track(`messages at ${path}`, () => source.messages[path]);
      return ask(source.messages, path);
    };
  return new Proxy<Draft<AnyModel>['messages']>(source.messages, {
    get: noting(Reflect.get),
    has: noting(Reflect.has),
    getOwnPropertyDescriptor: noting(Reflect.getOwnPropertyDescriptor),
    ownKeys: () => track('paths of messages', () => Object.keys(source.messages)),
  });
}

function viewOf<Target extends AnyModel>(source: Draft<Target>, track: Track): DraftView<Target> {
  const { set, insert, remove, move, commit, reset, setOptions, show, subscribe } = source;
  return {
    ...{ set, insert, remove, move, commit, reset, setOptions, show, subscribe },
    draft: source,
    get: (path) => track(`text at ${path}`, () => source.get(path)),
    get isDirty() {
      return track('isDirty', () => source.isDirty);
    },
    get messages() {
      return messagesOf(source as Draft<never>, track);
    },
  };
}

/** The draft behind a draft or a view of one; nothing for anything else, even a model with such members. */
function draftIn<Target extends AnyModel>(subject: object): Draft<Target> | undefined {
  const isDraft = subject?.constructor === Object && 'commit' in subject;
  return isDraft ? ((subject as DraftView<Target>).draft ?? subject) : undefined;
}

/**
 * A draft of an instance, or of a new one of a class, that lasts until the component gets another.
 * The component renders again only when a text or message that it has read has changed. If the
 * options change, what was typed stays.
 *
 * @example
 * const form = useDraft(book, { decimal: ',' });
 * const input = <input value={form.get('price')} onChange={(event) => form.set('price', event.target.value)} />;
 */
export function useDraft<Target extends AnyModel>(
  subject: Target | Class<Target>,
  options?: TextOptions,
): DraftView<Target>;
/**
 * A view of a draft that was made elsewhere, such as the `draft` of a parent's `useDraft`.
 *
 * @example
 * function Price({ draft }: { draft: a.Draft<Book> }) {
 *   return <output>{useDraft(draft).get('price')}</output>;
 * }
 */
export function useDraft<Target extends AnyModel>(draft: Draft<Target>): DraftView<Target>;
export function useDraft<Target extends AnyModel>(
  subject: Target | Class<Target> | Draft<Target>,
  options?: TextOptions,
): DraftView<Target> {
  const given = draftIn<Target>(subject);
  if (given && options)
    throw new TypeError(
      'useDraft: a draft has its options already; to change them, call its setOptions',
    );
  const made = useMadeFor(given ?? subject, () => {
    const source = given ?? draft(subject as Target, options);
    const views = viewsOf(source.subscribe, (track) => viewOf(source, track));
    return { source, views, options: JSON.stringify(options) };
  });
  useEffect(() => {
    if (made.options === JSON.stringify(options)) return;
    made.options = JSON.stringify(options);
    made.source.setOptions(options);
  });
  return useView(made.views);
}
