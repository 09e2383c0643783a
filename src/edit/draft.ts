import { argumentError } from '../base/arguments.js';
import { type Class, LAYOUT } from '../base/protocol.js';
import type { ModelType } from '../instance/layout.js';
import type { AnyModel } from '../model/types.js';
import type { messagesOf } from '../operation/messages-of.js';
import { readTextOptions } from '../text/record.js';
import { sourceOf, type TextOptions } from '../value/source.js';
import { DraftState } from './draft-state.js';
import type { ListPath, Path, TextAt } from './paths.js';

/** The text of an input: one, several for a list, or the state of a checkbox. */
type Text = string | boolean | readonly string[];

/**
 * What a person is typing into a form, valid or not. Paths are by JSON keys, as in `'lines[1].count'`.
 * Its methods need no `this`, so they can be passed on.
 */
export interface Draft<Target extends AnyModel> {
  /**
   * The text of an input: as it was typed, or else that of the instance's value. A list gives the texts of
   * its simple values, or else a lasting name for each row. A computed attribute shows what the edits come to.
   */
  get<const At extends Path<Target>>(path: At): TextAt<Target, At>;
  /** Enters the text of an input. A blank clears the value. */
  set(path: Path<Target>, text: Text): void;
  /** Adds a row to a list, by default at its end. `texts` fill it: one text, or one for each path inside it. */
  insert(
    path: ListPath<Target>,
    index?: number,
    texts?: Text | Readonly<Record<string, Text>>,
  ): void;
  remove(path: ListPath<Target>, index: number): void;
  /** Moves a row, so that it has the index `to`. */
  move(path: ListPath<Target>, from: number, to: number): void;
  /**
   * What `commit` would be refused for, by path, with the rules of all holders. Those of the whole are
   * under `''`. An untouched input has none before a commit has been refused.
   */
  readonly messages: Readonly<Record<string, readonly string[]>>;
  /** Whether there are edits that a commit would write, or be refused for. */
  readonly isDirty: boolean;
  /** Writes what was edited, as one step, and gives the instance; or `undefined` if it is refused. */
  commit(): Target | undefined;
  /** Drops all edits and messages. */
  reset(): void;
  /** Replaces the options, as when the language is switched. What was typed keeps its meaning. */
  setOptions(options: TextOptions | undefined): void;
  /**
   * Shows a server's issues in `messages`, in place of those shown before. Each follows its row, and stays until
   * its input is edited or until the next commit.
   */
  show(error: Parameters<typeof messagesOf>[0]): void;
  /** Calls `listener` after each change to the draft or the instance. Returns the function that stops that. */
  subscribe(listener: () => void): () => void;
}

/**
 * The state of a form for an instance, or for a new one of a class. Nothing is written before
 * `commit`, and what changes in the instance meanwhile shows in the draft.
 *
 * @example
 * const form = a.draft(book, { decimal: ',' });
 * form.set('price', '150');
 * form.messages; // { price: ['expected at most 100, got 150'] }
 * form.set('price', '15,5');
 * form.commit();
 */
export function draft<Target extends AnyModel>(
  subject: Target | Class<Target>,
  options?: TextOptions,
): Draft<Target> {
  const isClass = typeof subject === 'function';
  if (!(LAYOUT in Object(subject)))
    throw argumentError('draft', 'a model or an instance of one', subject);
  const type = (isClass ? subject : subject.constructor) as ModelType;
  const source = sourceOf('text', readTextOptions('draft', options));
  const state = new DraftState(type, isClass ? undefined : (subject as never), source);
  return {
    get: (path) => state.get(path) as never,
    set: (path, text) => state.set(path, text),
    insert: (path, index, texts) => state.insert(path, index, texts),
    remove: (path, index) => state.remove(path, index),
    move: (path, from, to) => state.move(path, from, to),
    get messages() {
      return state.messages;
    },
    get isDirty() {
      return state.isDirty;
    },
    commit: () => state.commit() as Target | undefined,
    reset: () => state.reset(),
    setOptions: (given) => state.readFrom(sourceOf('text', readTextOptions('setOptions', given))),
    show: (error) => state.show(error),
    subscribe: (listener) => state.subscribe(listener),
  };
}
