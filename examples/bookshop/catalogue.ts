import { parse } from 'csv-parse/sync';

const COLUMNS = ['title', 'authors', 'isbn', 'original_publication_year', 'average_rating'];

/** One row of a catalogue: the line that it starts on, and its cells by column. */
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

function columnName(heading: string): string {
  return heading
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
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

  const header = records.shift()?.values.map(columnName) ?? [];
  while (header.at(-1) === '') header.pop();
  const unclear = COLUMNS.filter((name) => header.filter((one) => one === name).length !== 1);
  if (unclear.length) throw new Error(`expected one column each for ${unclear.join(', ')}`);
  return records.map(({ line, values }) => {
    const fits = values.length >= header.length && !values.slice(header.length).some(Boolean);
    return {
      line,
      cells: Object.fromEntries(COLUMNS.map((name) => [name, values[header.indexOf(name)]])),
      fault: fits ? undefined : `expected ${header.length} cells, got ${values.length}`,
    };
  });
}
