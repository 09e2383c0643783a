import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { emptyDatabase, inEachDatabase, scratchFolder } from '../../src/sql/testing/databases.js';
import { dataPath, hasData } from '../../test/support/data.js';
import { readCatalogue } from './catalogue.js';

const HEADER = 'title,authors,isbn,original_publication_year,average_rating';
const sample = readFileSync(new URL('catalogue.csv', import.meta.url), 'utf8');
const cellsOf = (saved: string | Uint8Array, encoding?: string) =>
  readCatalogue(Buffer.from(saved), encoding).map(({ cells }) => Object.values(cells));

/** Runs the program. It saves to a scratch file, unless it is given another place. */
function start(args: string[], DATABASE_URL = '') {
  const flags = process.execArgv.filter((flag) => flag.startsWith('--disallow'));
  const main = fileURLToPath(new URL('main.ts', import.meta.url));
  const scratch = ['--sqlite', join(scratchFolder(), 'books.sqlite')];
  return spawnSync(process.execPath, [...flags, '--import', 'tsx', main, ...scratch, ...args], {
    encoding: 'utf8',
    env: { ...process.env, DATABASE_URL },
  });
}

function fileWith(text: string) {
  const file = join(scratchFolder(), 'catalogue.csv');
  writeFileSync(file, text);
  return file;
}

describe('the program', () => {
  test('lists refused rows, prints totals and shows a refused assignment', () => {
    const { status, stdout } = start([]);
    expect(status).toBe(0);
    expect(stdout).toContain('line 10, column average_rating: expected at most 5, got 35');
    expect(stdout).toContain('line 11, column title: required, but missing');
    expect(stdout).toContain('7 accepted, 3 refused\nMean rating: 4.04');
    expect(stdout).toContain('Book.rating: expected at most 5, got 11\nThe rating is still 4.25.');
  });

  test.skipIf(!hasData)('refuses the ISBNs of goodbooks-10k that have lost their zeros', () => {
    const { stdout } = start([dataPath('books', 'books.csv')]);
    expect(stdout).toContain('3399 accepted, 6601 refused');
    expect(stdout.match(/^line \d+, column isbn/gm)).toHaveLength(6601);
    expect(stdout).toContain('3399 saved');
  });

  test('reads a decimal comma only when it is told to', () => {
    const file = fileWith(`${HEADER.replaceAll(',', ';')}\nEmma;Jane Austen;;1815;4,5\n`);
    const refused = start([file]);
    expect([refused.status, refused.stdout]).toEqual([1, expect.stringContaining('--decimal ,')]);
    expect(start([file, '--decimal', ',']).stdout).toContain('Mean rating: 4.50');
  });

  test('refuses a row that no database could hold, and saves the others', () => {
    const { stdout } = start([fileWith(`${HEADER.toUpperCase()}\nEm\0ma,A,,,4\nKim,B,,,4\n`)]);
    expect(stdout).toContain('line 2, column title: expected text without a NUL');
    expect(stdout).toContain('1 saved');
  });

  inEachDatabase((dialect) => {
    test('saves each book once, and keeps what is there', async () => {
      const { place, run } = await emptyDatabase(dialect);
      const url = `${process.env.ATTRIUM_TEST_POSTGRES}?options=-c%20search_path=${place.location}`;
      const save = (...args: string[]) =>
        dialect === 'sqlite' ? start(['--sqlite', place.location, ...args]) : start(args, url);
      expect(save(fileWith(`${HEADER}\nEmma,Jane Austen,,1815,4\n`)).stdout).toContain('1 saved');
      expect(save().stdout).toMatch(/7 saved to .*, 0 already there/);
      expect(save().stdout).toMatch(/0 saved to .*, 7 already there/);
      const rows = await run('SELECT title FROM books ORDER BY id');
      expect([rows.length, rows[0]?.title]).toEqual([8, 'Emma']);
    });
  });
});

describe('a catalogue', () => {
  const semicolons = sample.replace(/"[^"]*"|,/g, (match) => (match === ',' ? ';' : match));
  test.each([
    ['a byte-order mark', `\uFEFF${sample}`],
    ['UTF-16', Buffer.from(`\uFEFF${sample}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${sample}`, 'utf16le').swap16()],
    ['CRLF', sample.replaceAll('\n', '\r\n')],
    ['semicolons', `sep=;\n${semicolons}`],
    ['blank rows', sample.replaceAll('\n', '\n\n,,,,\n')],
    ['a title', `Our "best" books; spring\n\n${sample}`],
    ['other headings', sample.replace(HEADER, HEADER.toUpperCase().replaceAll('_', ' '))],
  ])('with %s has the same cells', (_name, saved) => {
    expect(cellsOf(saved)).toEqual(cellsOf(sample));
  });

  test('in Windows-1252 has the same cells, and a warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    expect(cellsOf(Buffer.from(sample.replace('’', '\x92'), 'latin1'))).toEqual(cellsOf(sample));
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('--encoding'));
  });

  test('in another code page is read when that is named', () => {
    const saved = Buffer.from(`${HEADER}\nLalka,Boles\xb3aw Prus,,1890,4`, 'latin1');
    expect(cellsOf(saved, 'windows-1250')[0]?.[1]).toBe('Bolesław Prus');
  });

  test('that mixes encodings, or lacks a column, is refused with the cause', () => {
    const mixed = Buffer.concat([Buffer.from(sample), Buffer.from('Th\xe9r\xe8se', 'latin1')]);
    expect(() => cellsOf(mixed)).toThrow('line 12 is not UTF-8');
    expect(() => cellsOf(sample.replace('isbn', 'isbn13'))).toThrow('one column each for isbn');
  });

  test('tells the line that each row starts on, and a row whose cells have shifted', () => {
    const text = `${HEADER}\r\n\r\n"Two\r\nlines",A,,,4\r\nB,C,,1900,4,5\r\n`;
    expect(readCatalogue(Buffer.from(text))).toMatchObject([
      { line: 3, fault: undefined },
      { line: 5, fault: 'expected 5 cells, got 6' },
    ]);
  });
});
