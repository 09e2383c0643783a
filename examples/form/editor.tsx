import type * as a from 'attrium';
import { type DraftView, useDraft, useHistory, useSnapshot } from 'attrium/react';
import { type ComponentProps, type FocusEvent, memo, useId } from 'react';
import { CREDIT_LIMIT, type Invoice } from './invoice.js';
import { languages, type Words } from './languages.js';
import { cancel, clashes, draft, page, redo, settle, speak, steps, undo } from './state.js';
import { idsOf } from './texts.js';

interface InputProps extends Omit<ComponentProps<'input'>, 'form'> {
  form: DraftView<Invoice>;
  path: Exclude<a.Path<Invoice>, 'lines'>;
  label: string;
  /** Its name in `clashes`. */
  name: string;
  words: Words;
  /** The id of a message that refuses this input together with others. */
  refusedBy?: string | undefined;
}

function Input({ form, path, label, name, words, refusedBy, className, ...rest }: InputProps) {
  const id = useId();
  const theirs = useSnapshot(clashes).byName[name];
  const message =
    form.messages[path]?.[0] ?? (theirs === undefined ? undefined : words.clash(theirs));
  return (
    <div className={className}>
      <label htmlFor={id}>{label}</label>
      <input
        {...rest}
        id={id}
        autoComplete="off"
        value={form.get(path)}
        onChange={({ target }) => form.set(path, target.value)}
        aria-invalid={!!(message ?? refusedBy)}
        aria-describedby={message ? `${id}-message` : refusedBy}
      />
      <p id={`${id}-message`} className="message" aria-live="polite">
        {message}
      </p>
    </div>
  );
}

/** A button that can be `off` without losing the focus. A click leaves the focus in the input, uncommitted. */
function Button({ off, onClick, ...rest }: ComponentProps<'button'> & { off?: boolean }) {
  return (
    <button
      type="button"
      {...rest}
      aria-disabled={off}
      onClick={off ? undefined : onClick}
      onMouseDown={(event) => event.preventDefault()}
    />
  );
}

/** A group of inputs is committed when the focus leaves it, so no prefix of a refused number is stored. */
function leave({ currentTarget, relatedTarget }: FocusEvent): void {
  if (document.hasFocus() && !currentTarget.contains(relatedTarget)) settle();
}

/** If a line takes the focus away with it, the button for a new line gets it. */
function keepFocus(line: HTMLElement | null): () => void {
  return () => {
    if (!line?.contains(document.activeElement)) return;
    queueMicrotask(() => line.isConnected || document.getElementById('add')?.focus());
  };
}

function move(from: number, to: number): void {
  draft.move('lines', from, to);
  settle();
}

function remove(index: number): void {
  draft.remove('lines', index);
  settle();
}

function add(): void {
  settle();
  draft.insert('lines');
}

/** Each line reads the draft by itself, so a keystroke renders only the line that it is in. */
const Row = memo(({ index, isLast, words }: { index: number; isLast: boolean; words: Words }) => {
  const form = useDraft(draft);
  const id = useId();
  const line = `lines[${index}]` as const;
  const refusal = form.messages[line]?.[0];
  const cell = (key: 'item' | 'count' | 'price') => {
    const name = `${form.get(`${line}.id`)} ${key}`;
    return {
      form,
      words,
      name,
      path: `${line}.${key}`,
      label: words[key],
      className: key,
    } as const;
  };
  const isNew = isLast && !form.get(`${line}.item`);
  return (
    <fieldset
      className="line"
      aria-label={`${words.line} ${index + 1}`}
      onBlur={leave}
      ref={keepFocus}
    >
      <Input {...cell('item')} autoFocus={isNew} />
      <Input {...cell('count')} refusedBy={refusal && id} inputMode="numeric" />
      <Input {...cell('price')} refusedBy={refusal && id} inputMode="decimal" />
      <label className="amount">
        {words.amount} <output aria-live="off">{form.get(`${line}.amount`)}</output>
      </label>
      <div className="tools">
        <Button aria-label={words.up} off={!index} onClick={() => move(index, index - 1)}>
          ↑
        </Button>
        <Button aria-label={words.down} off={isLast} onClick={() => move(index, index + 1)}>
          ↓
        </Button>
        <Button aria-label={words.remove} onClick={() => remove(index)}>
          ×
        </Button>
      </div>
      <p id={id} className="message refusal" aria-live="polite">
        {refusal}
      </p>
    </fieldset>
  );
});

function Lines({ words }: { words: Words }) {
  const form = useDraft(draft);
  // A merge may make a line anew. With its id as the key, it keeps its inputs and the focus.
  const ids = idsOf(form);
  return ids.map((id, index) => (
    <Row key={id} index={index} isLast={index === ids.length - 1} words={words} />
  ));
}

export function Editor() {
  const form = useDraft(draft);
  const { canUndo, canRedo } = useHistory(steps);
  const { language, status, canRetype } = useSnapshot(page);
  const words = languages[language];
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        form.commit();
      }}
    >
      <header>
        <h1>{words.title}</h1>
        <a href="/">{words.fresh}</a>
        <select
          aria-label={words.language}
          value={language}
          onChange={({ target }) => speak(target.value)}
        >
          {Object.entries(languages).map(([code, { name }]) => (
            <option key={code} value={code}>
              {name}
            </option>
          ))}
        </select>
      </header>
      <fieldset className="head" onBlur={leave}>
        <Input form={form} words={words} label={words.customer} path="customer" name="customer" />
        <Input
          form={form}
          words={words}
          label={words.due}
          path="due"
          name="due"
          placeholder={words.dateForm}
        />
      </fieldset>
      <Lines words={words} />
      <div className="sum">
        <Button id="add" onClick={add}>
          {words.add}
        </Button>
        <label>
          {words.total} <output>{form.get('total')}</output>
        </label>
        <small>
          {words.limit} {CREDIT_LIMIT.toFixed(2).replace('.', words.options.decimal ?? '.')}
        </small>
      </div>
      <footer>
        <p role="status">{words[form.isDirty ? 'unsaved' : status]}</p>
        <Button title="Ctrl+Z" off={!canUndo && !form.isDirty} onClick={undo}>
          {words.undo}
        </Button>
        <Button title="Ctrl+Shift+Z" off={!canRedo && !canRetype} onClick={redo}>
          {words.redo}
        </Button>
        <Button title="Esc" off={!form.isDirty} onClick={cancel}>
          {words.cancel}
        </Button>
        <Button title="Enter" off={!form.isDirty} type="submit">
          {words.save}
        </Button>
      </footer>
    </form>
  );
}
