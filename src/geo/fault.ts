import type { FieldContext, IssueCode, Refused } from '../index.js';

/** What is wrong with a piece of GeoJSON. Its path grows on the way out. */
export class Fault {
  readonly path: (string | number)[] = [];
  readonly code: IssueCode;
  /** Ends the words "expected …". */
  readonly expected: string;
  readonly value: unknown;
  readonly limit: unknown;

  constructor(code: IssueCode, expected: string, value: unknown, limit?: unknown) {
    this.code = code;
    this.expected = expected;
    this.value = value;
    this.limit = limit;
  }

  /** The same fault, seen from the object or array that holds it under `key`. */
  under(key: string | number): this {
    this.path.unshift(key);
    return this;
  }

  /** The fault as a field's answer. */
  report({ refuse }: FieldContext<unknown>): Refused {
    return refuse(this.expected, this.value, this);
  }
}
