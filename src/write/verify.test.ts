import * as a from 'attrium';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Row = a.model({ unitCount: a.integer() }, { naming: 'snake_case' });
const isLarge = (row) => row.unitCount > 5;
const tableWith = (field) =>
  a.model(
    { allRows: a.list(Row) },
    {
      naming: 'snake_case',
      invariants: {
        small: { field, check: (table) => !table.allRows.some(isLarge) || 'too many' },
      },
    },
  );

test.each([
  ['attribute names', (table) => `allRows[${table.allRows.findIndex(isLarge)}].unitCount`],
  ['JSON keys', (table) => `all_rows[${table.allRows.findIndex(isLarge)}].unit_count`],
  ['an array', (table) => ['allRows', table.allRows.findIndex(isLarge), 'unitCount']],
])('the field of an invariant may give a path, in %s', (_form, field) => {
  const Table = tableWith(field);
  const data = (count) => ({ all_rows: [{ unit_count: 1 }, { unit_count: count }] });
  expect(errorOf(() => Table.parse(data(9))).issues[0].path).toEqual(['all_rows', 1, 'unit_count']);
  const table = Table.parse(data(1));
  const error = errorOf(() => (table.allRows[1].unitCount = 9));
  expect(error.issues[0].path).toEqual(['allRows', 1, 'unitCount']);
  expect(a.messagesOf(error, Table)).toEqual({ 'all_rows[1].unit_count': ['too many'] });
});

test('without a path the issue is at the instance, and a malformed one is an error', () => {
  const data = { all_rows: [{ unit_count: 9 }] };
  expect(issuesOf(() => tableWith(() => undefined).parse(data))).toEqual(['invariant']);
  expect(() => tableWith(() => 'rows[').parse(data)).toThrow(/field gave no path/);
});
