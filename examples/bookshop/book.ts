import * as a from 'attrium';

const hasNoNul = (text: string) => !text.includes('\0') || 'expected text without a NUL';

/** A book. Where a catalogue's column has another name than the attribute, `path` gives it. */
export class Book extends a.model({
  /** Given by the database. */
  id: a.integer({ optional: true }),
  title: a.string({ trim: true, minLength: 1, maxLength: 500, check: hasNoNul }),
  authors: a.string({ trim: true, minLength: 1, check: hasNoNul }),
  isbn: a.string({
    optional: true,
    trim: true,
    pattern: /^\d{9}[\dX]$/i,
    message: 'expected an ISBN of ten characters (a spreadsheet drops leading zeros)',
  }),
  year: a.integer({ optional: true, max: 2100, path: 'original_publication_year' }),
  rating: a.number({ min: 0, max: 5, path: 'average_rating' }),
}) {
  get label(): string {
    return `${this.title} by ${this.authors}`;
  }
}
