import { describe, expect, test } from 'vitest';
import { Book } from '../../test/fixtures/book.js';
import { errorOf } from '../../test/support/refusal.js';

describe('parseJson', () => {
  const text = '{"title":"Émile 😀","price":1}';
  const utf16 = (saved) => Buffer.from(saved, 'utf16le');

  test.each([
    ['text with a mark', `\uFEFF${text}`],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer],
    ['UTF-16', utf16(text)],
    ['UTF-16 with a mark', utf16(`\uFEFF${text}`)],
    ['big-endian UTF-16', utf16(text).swap16()],
    ['big-endian UTF-16 with a mark', utf16(`\uFEFF${text}`).swap16()],
  ])('reads %s', (_name, saved) => {
    expect(Book.parseJson(saved).title).toBe('Émile 😀');
  });

  test('names the cause, and quotes nothing', () => {
    expect(() => Book.parseJson(Buffer.from('{"title":"É"}', 'latin1'))).toThrow(/UTF-8 or UTF-16/);
    expect(errorOf(() => Book.parseJson('{"title": hunter2}')).message).toBe(
      'Book: expected JSON, got text with a syntax error at line 1, column 11',
    );
  });

  test.each([
    ['{\r\n  "a": 1,\r\n}', 3, 1],
    ['{\n  "a": [1,],\n  "b": 2\n}', 2, 11],
    ['{"a":\n', 2, 1],
    ['', 1, 1],
  ])('places the syntax error in %j', (saved, line, column) => {
    expect(() => Book.parseJson(saved)).toThrow(`at line ${line}, column ${column}`);
  });
});
