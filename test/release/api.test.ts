import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { createConsumer, describe, entryPointsIn, root, strict } from '../project/consumer.js';
import { listing, nameOf, readEntryPoints } from '../project/public-api.js';
import { VERSIONS } from './releases.js';

const folderOf = (version: string) => join(root, 'test/release', version);
const consumer = createConsumer();
afterAll(consumer.remove);

/** What each entry point of a listing declares, parsed, without the types that none exports. */
function exportsIn(text: string): [entryPoint: string, declaration: ts.Declaration][] {
  const sections = text.split(/^\/\/ (attrium\S*)$/m).slice(1);
  return sections.flatMap((entryPoint, index) => {
    if (index % 2) return [];
    const file = ts.createSourceFile('api.d.ts', sections[index + 1], ts.ScriptTarget.Latest, true);
    return file.statements
      .filter((statement) => statement.getText().startsWith('export '))
      .flatMap((one) => (ts.isVariableStatement(one) ? one.declarationList.declarations : [one]))
      .map((declaration) => [entryPoint, declaration]);
  });
}

const isStatic = (member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
const isType = (one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one);

/** The exported names, and the members that their declarations spell out. */
function promisesOf(text: string): string[] {
  return exportsIn(text).flatMap(([entryPoint, declaration]) => {
    const name = `${entryPoint} ${nameOf(declaration)}`;
    const members = ((declaration as ts.ClassDeclaration).members ?? [])
      .filter((member) => member.name && !ts.isPrivateIdentifier(member.name))
      .map((member) => `${name}${isStatic(member) ? '.' : '#'}${nameOf(member)}`);
    return [name, ...(isType(declaration) ? [] : [`${name} as a value`]), ...members];
  });
}

/** The members that the exports have by any means, so that one may move to a base type. */
function membersToday(): string[] {
  const entries = entryPointsIn(consumer.installed);
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    strict,
  );
  const checker = program.getTypeChecker();
  const namesIn = (type: ts.Type) =>
    type.getProperties().map(({ declarations, name }) => {
      return declarations?.[0] ? nameOf(declarations[0]) : name;
    });
  return entries.flatMap(({ name: entryPoint, file }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((symbol) => [
        ...namesIn(checker.getDeclaredTypeOfSymbol(symbol)).map((name) => `${symbol.name}#${name}`),
        ...namesIn(checker.getTypeOfSymbol(symbol)).map((name) => `${symbol.name}.${name}`),
      ])
      .map((member) => `${entryPoint} ${member}`),
  );
}

let today: Set<string>;

test.each(VERSIONS)('every export of %s is still there, with every member', (version) => {
  const released = promisesOf(readFileSync(join(folderOf(version), 'api.txt'), 'utf8'));
  expect(released).toEqual(
    expect.arrayContaining([
      'attrium model as a value',
      'attrium Change#path',
      'attrium/sql Repository#save',
    ]),
  );
  today ??= new Set([...promisesOf(listing(readEntryPoints(consumer))), ...membersToday()]);
  expect(released.filter((promise) => !today.has(promise))).toEqual([]);
});

// One program for all releases, so that the package's declarations are read once.
test('the type tests of every release compile against the package', () => {
  const files = VERSIONS.flatMap((version) => {
    const folder = join(consumer.folder, version);
    cpSync(join(folderOf(version), 'types'), folder, { recursive: true });
    return readdirSync(folder).map((name) => join(folder, name));
  });
  const distinct = new Map(files.map((file) => [readFileSync(file, 'utf8'), file]));
  const options = { ...strict, declaration: true, noUncheckedIndexedAccess: true };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([...distinct.values()], options));
  expect(errors.map((one) => describe(one))).toEqual([]);
});
