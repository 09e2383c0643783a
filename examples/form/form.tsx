import { type ComponentProps, type KeyboardEvent, useId, useState } from 'react';
import type { Book } from './book.js';
import { attempt, useEdits, useSnapshot } from './hooks.js';

function Field(props: ComponentProps<'input'> & { label: string; issue: string | undefined }) {
  const { label, issue, ...input } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input id={id} aria-invalid={!!issue} aria-describedby={`${id}-issue`} {...input} />
      <p id={`${id}-issue`} className="issue" aria-live="polite">
        {issue}
      </p>
    </div>
  );
}

function Tags({ book }: { book: Book }) {
  const { tags } = useSnapshot(book);
  const [issue, setIssue] = useState<string>();
  const change = (write: () => unknown) => {
    const [first] = attempt(write);
    setIssue(first?.message);
    return !first;
  };

  function add({ key, currentTarget: input }: KeyboardEvent<HTMLInputElement>): void {
    if (key === 'Enter' && change(() => book.tags.push(input.value))) input.value = '';
  }

  return (
    <div className="wide">
      <Field label="Tags" placeholder="Type a tag and press Enter" issue={issue} onKeyDown={add} />
      <ul className="tags">
        {tags.map((tag, index) => (
          <li key={tag}>
            {tag}
            <button
              type="button"
              aria-label={`Remove ${tag}`}
              onClick={() => change(() => book.tags.splice(index, 1))}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Text that is no number stays text, so that the issue can quote it. */
function toNumber(text: string): unknown {
  if (!text.trim()) return undefined;
  return Number.isNaN(Number(text)) ? text : Number(text);
}

export function Form({ book }: { book: Book }) {
  const { edit, issueAt } = useEdits(book);
  const [initial] = useState(useSnapshot(book));
  const bind = (
    name: Exclude<keyof typeof initial, 'tags'>,
    read = (text: string): unknown => text,
  ) => ({
    defaultValue: initial[name],
    issue: issueAt(name),
    onChange: ({ target }: { target: HTMLInputElement }) => edit(name, read(target.value)),
  });

  return (
    <form className="card" onSubmit={(event) => event.preventDefault()}>
      <Field label="Title" {...bind('title')} />
      <Field label="Author" {...bind('author')} />
      <Field label="ISBN" {...bind('isbn')} />
      <Field label="Published" type="date" {...bind('published', (text) => text || undefined)} />
      <Field label="Price" inputMode="decimal" {...bind('price', toNumber)} />
      <Field
        label="Sale price"
        inputMode="decimal"
        placeholder="None"
        {...bind('salePrice', toNumber)}
      />
      <Tags book={book} />
    </form>
  );
}
