import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasData } from '../../test/support/data.js';
import { takes } from '../../test/support/holder.js';
import { disagreements, nearMisses } from '../../test/support/near-misses.js';
import { passesSchema, schemaTest } from '../../test/support/passes-schema.js';
import { expectSuiteAgrees, expectVerdicts } from '../../test/support/verdicts.js';

/** RFC 5321, for addresses in ASCII without quotes or brackets. */
function isMailbox(text) {
  const [local, domain, ...more] = text.split('@');
  if (domain === undefined || more.length || local.length > 64 || text.length > 254) return false;
  const isAtom = (atom) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(atom);
  const isLabel = (label) => label.length <= 63 && /^[a-z\d]([a-z\d-]*[a-z\d])?$/i.test(label);
  return local.split('.').every(isAtom) && domain.split('.').every(isLabel);
}

test('it agrees with the plain definition', () => {
  const good = fc.constantFrom('a@b', 'Ann.Lee+x@mail-1.example.com', `a@${'b'.repeat(62)}`);
  const texts = nearMisses(good, [...".-_@+' \n,Z9", 'x'.repeat(62)]);
  expect(disagreements(texts, takes(a.email()), isMailbox)).toEqual([]);
});

const field = a.email({ requireDot: true });
const good = ['ann@example.com', 'ann@mail.example.com'];
const all = [...good, 'ann.lee@gmail', 'ann@[10.0.0.1]', '"a@b.c"@d'];

test('requireDot demands a name with a dot', () => {
  expect(all.filter(takes(a.email()))).toEqual(all);
  expect(all.filter(takes(field))).toEqual(good);
});

schemaTest('so does its schema, where formats are not checked', () => {
  expect(all.filter(passesSchema(field, 'input', { validateFormats: false }))).toEqual(good);
});

test('email takes what fits and refuses the rest, on parse and on a write', () => {
  expectVerdicts(
    a.email(),
    ['zoë@bücher.example'],
    ['a@b..c', 'a@-b.c', 'a\u00a0b@c.d', 'a@[1.2.3.4.', `${'a'.repeat(65)}@b.c`],
  );
});

test.skipIf(!hasData)('the JSON Schema Test Suite agrees on every string of email', () => {
  expectSuiteAgrees('email', a.email());
});
