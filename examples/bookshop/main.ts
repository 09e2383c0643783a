import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { type TextOptions, ValidationError } from 'attrium';
import { Book } from './book.js';
import { type Row, readCatalogue } from './catalogue.js';
import { saveBooks } from './save.js';

const USAGE = 'npm start -- [FILE] [--decimal ,] [--encoding NAME] [--sqlite FILE]';

/** The books of a catalogue. Each row that is refused is listed, with every reason. */
function toBooks(rows: Row[], options: TextOptions): Book[] {
  const books: Book[] = [];
  for (const { line, cells, fault } of rows) {
    if (fault) {
      console.log(`line ${line}: ${fault}`);
      continue;
    }
    const { data, error } = Book.safeParseText(cells, options);
    if (data) books.push(data);
    for (const { path, code, message } of error?.issues ?? []) {
      const cure = code === 'decimal' ? ' (run with --decimal , or --decimal .)' : '';
      console.log(`line ${line}, column ${path[0]}: ${message}${cure}`);
    }
  }
  return books;
}

function showRefusal(book: Book): void {
  console.log(`\nSetting the rating of ${book.label} to 11:`);
  try {
    book.rating = 11;
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    console.log(`${error.name}: ${error.message}\nThe rating is still ${book.rating}.`);
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      decimal: { type: 'string' },
      encoding: { type: 'string' },
      sqlite: { type: 'string', default: 'bookshop.sqlite' },
    },
  });
  if (positionals.length > 1) throw new Error('expected one file');
  const file = positionals[0] ?? new URL('catalogue.csv', import.meta.url);
  const rows = readCatalogue(readFileSync(file), values.encoding);
  const books = toBooks(rows, { keys: 'loose', decimal: values.decimal as TextOptions['decimal'] });

  console.log(`\n${books.length} accepted, ${rows.length - books.length} refused`);
  if (!books[0]) throw new Error('the catalogue has no valid book');
  const mean = books.reduce((sum, book) => sum + book.rating, 0) / books.length;
  console.log(`Mean rating: ${mean.toFixed(2)}`);
  showRefusal(books[0]);
  await saveBooks(books, values.sqlite);
}

main().catch((error: NodeJS.ErrnoException) => {
  console.error(`Usage: ${USAGE}\nError: ${error.message || error.code}`);
  process.exitCode = 1;
});
