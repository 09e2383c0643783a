import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { createConsumer, root } from './consumer.js';
import { descendants, listing, nameOf, print, readEntryPoints } from './public-api.js';

const consumer = createConsumer();
afterAll(consumer.remove);

const entryPoints = readEntryPoints(consumer);

test('the public API is the one in api.txt', () => {
  const file = join(root, 'api.txt');
  const current = listing(entryPoints);
  if (process.env.UPDATE_API) writeFileSync(file, current);
  const committed = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  expect(current, 'UPDATE_API=1 rewrites api.txt, if the change is meant').toBe(committed);
});

test('every export has a sentence of JSDoc', () => {
  const saysSomething = (one: ts.Declaration) =>
    ts.getJSDocCommentsAndTags(one).some((doc) => ts.isJSDoc(doc) && doc.comment);
  const silent = entryPoints
    .flatMap(({ exported }) => [...exported])
    .filter(([, declarations]) => !declarations.some(saysSomething));
  // The polyfill declares that one.
  expect(silent.map(([name]) => name).filter((name) => name !== 'Temporal')).toEqual([]);
});

/** These say it where it types no value: in a bound, and as the compiler demands of a mixin. */
const HARMLESS = ['Descriptors', 'logged', 'Mixin'];

test('no public declaration says any', () => {
  const loose = entryPoints
    .flatMap(({ exported, reached }) => [...exported.values(), reached].flat())
    .filter((one) => !HARMLESS.includes(nameOf(one)))
    .filter((one) => descendants(one).some(({ kind }) => kind === ts.SyntaxKind.AnyKeyword));
  expect(loose.map(print)).toEqual([]);
});
