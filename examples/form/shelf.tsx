import type { Book } from './book.js';
import { useChanges, useSnapshot } from './hooks.js';

const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });
const show = (value: unknown) => JSON.stringify(value) ?? 'nothing';

/** The book as it is. It knows nothing of the form. */
export function Shelf({ book }: { book: Book }) {
  const { title, author, isbn, published, price, salePrice, tags } = useSnapshot(book);
  const changes = useChanges(book, 4);

  return (
    <aside>
      <article className="cover" aria-label="The book">
        <p className="subjects">{tags.join(' · ')}</p>
        <h2>{title}</h2>
        <p>
          {author}, {published.slice(0, 4)}
        </p>
        <footer>
          <span>ISBN {isbn}</span>
          <span>
            {salePrice !== undefined && <s>{euros.format(price)}</s>}{' '}
            <strong>{euros.format(salePrice ?? price)}</strong>
          </span>
        </footer>
      </article>
      <section className="card changes">
        <h2>Latest changes</h2>
        {!changes.length && <p>None yet.</p>}
        <ol>
          {changes.map(({ number, path, from, to }) => (
            <li key={number}>
              <b>{path.join('.')}</b> {show(from)} → {show(to)}
            </li>
          ))}
        </ol>
      </section>
    </aside>
  );
}
