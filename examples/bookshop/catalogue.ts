import * as a from 'attrium';
import { parse } from 'csv-parse/sync';

const COLUMNS = ['title', 'authors', 'isbn', 'original_publication_year', 'average_rating'];

const Headings = a.model(Object.fromEntries(COLUMNS.map((name) => [name, a.string()])));

/** One row of a catalogue: the line that it starts on, and its cells by heading. */
export interface Row {
  line: number;
  cells: Record<string, string | undefined>;
  /** Why its cells cannot be matched to the columns, if they cannot. */
  fault?: string | undefined;
}

function decode(bytes: Uint8Array, encoding?: string): string {
  const [first, second] = bytes;
  const utf16 =
    first === 0xfe || first === 0 ? 'utf-16be' : (first === 0xff || second === 0) && 'utf-16le';
  const decoder = new TextDecoder(encoding ?? (utf16 || 'utf-8'), { fatal: true });
  try {
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1 and lose € and ’.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    if (encoding || utf16) throw new Error(`the file is not valid ${decoder.encoding}`);
    const lines = new TextDecoder().decode(bytes).split('\n');
    if (lines.some((line) => /[^\p{ASCII}\uFFFD]/u.test(line))) {
      const line = lines.findIndex((one) => one.includes('\uFFFD')) + 1;
      throw new Error(`line ${line} is not UTF-8, unlike others: mend it, or give --encoding`);
    }
    console.warn('Not UTF-8, so read as Windows-1252. Name another with --encoding.');
    return decode(bytes, 'windows-1252');
  }
}

/** The heading of each column that a book is read from, as the file spells it. */
function findHeadings(header: string[]): string[] {
  const pairs = new URLSearchParams(header.map((heading): [string, string] => [heading, heading]));
  const { data, error } = Headings.safeParseText(pairs, { keys: 'loose' });
  if (data) return Object.values(data.toJSON());
  const unclear = error.issues.map(({ path }) => path[0]);
  throw new Error(`expected one column each for ${unclear.join(', ')}`);
}

/** The rows of a CSV file as people save it. Its header may have a title above it. */
export function readCatalogue(bytes: Uint8Array, encoding?: string): Row[] {
  const lines = decode(bytes, encoding).split(/\r\n|\r|\n/);
  const start = lines.findIndex((line) => /title/i.test(line) && /isbn/i.test(line));
  const delimiter = /[,;\t|]/.exec(lines[start] ?? '')?.[0] ?? ',';
  // Blanking what stands above the header keeps the line numbers.
  const text = lines.fill('', 0, Math.max(start, 0)).join('\n');
  const records: { line: number; values: string[] }[] = [];
  parse(text, {
    delimiter,
    trim: true,
    relax_quotes: true,
    relax_column_count: true,
    on_record(values, { lines: end }) {
      const line = end - values.join('').split('\n').length + 1;
      if (values.some((value) => value.trim())) records.push({ line, values });
      return null;
    },
  });

  const header = records.shift()?.values ?? [];
  while (header.at(-1) === '') header.pop();
  const headings = findHeadings(header);
  return records.map(({ line, values }) => {
    const fits = values.length >= header.length && !values.slice(header.length).some(Boolean);
    return {
      line,
      cells: Object.fromEntries(headings.map((name) => [name, values[header.indexOf(name)]])),
      fault: fits ? undefined : `expected ${header.length} cells, got ${values.length}`,
    };
  });
}
