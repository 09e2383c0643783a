import { join } from 'node:path';
import ts from 'typescript';
import { type Consumer, entryPointsIn, strict } from './consumer.js';

/** What one entry point offers, read from the built declarations. */
export interface EntryPoint {
  /** As it is imported: `attrium/geo`. */
  name: string;
  /** Its exports, by the names that it gives them. */
  exported: Map<string, ts.Declaration[]>;
  /** What its exports mention, at any remove, that no entry point exports. */
  reached: ts.Declaration[];
}

export const nameOf = (declaration: ts.Declaration) =>
  ts.getNameOfDeclaration(declaration)?.getText() ?? '';

const byName = (left: string, right: string) => left.localeCompare(right, 'en');

/** The nodes inside `node`, itself included. */
export function descendants(node: ts.Node): ts.Node[] {
  const found = [node];
  for (const one of found) ts.forEachChild(one, (child) => void found.push(child));
  return found;
}

const isTopLevel = (declaration: ts.Declaration) =>
  ts.isSourceFile(declaration.parent) || ts.isVariableDeclaration(declaration);

/** The entry points in the `exports` of the package that a consumer has installed. */
export function readEntryPoints({ installed }: Consumer): EntryPoint[] {
  const entries = entryPointsIn(installed);
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    strict,
  );
  const checker = program.getTypeChecker();

  function declarationsOf(symbol: ts.Symbol | undefined): ts.Declaration[] {
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
  }

  function exportsOf(file: string) {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`The build has no ${file}`);
    const symbols = checker.getExportsOfModule(module).toSorted((x, y) => byName(x.name, y.name));
    return new Map(symbols.map((symbol) => [symbol.name, declarationsOf(symbol)]));
  }

  const isOurs = (declaration: ts.Declaration) =>
    join(declaration.getSourceFile().fileName).startsWith(installed);

  const points = entries.map(({ name, file }) => ({ name, exported: exportsOf(file) }));
  const seen = new Set(points.flatMap(({ exported }) => [...exported.values()].flat()));

  return points.map(({ name, exported }) => {
    const queue = [...exported.values()].flat();
    const reached: ts.Declaration[] = [];
    for (const declaration of queue) {
      for (const identifier of descendants(declaration).filter(ts.isIdentifier)) {
        for (const found of declarationsOf(checker.getSymbolAtLocation(identifier))) {
          if (seen.has(found) || ts.isSourceFile(found)) continue;
          if (!isOurs(found) || !isTopLevel(found)) continue;
          seen.add(found);
          queue.push(found);
          reached.push(found);
        }
      }
    }
    reached.sort((left, right) => byName(nameOf(left), nameOf(right)));
    return { name, exported, reached };
  });
}

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** A declaration without comments, and without what only says which file it is in. */
export function print(declaration: ts.Declaration): string {
  const text = printer
    .printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replaceAll(/import\("\.[^"]*"\)\./g, '');
  return ts.isVariableDeclaration(declaration) ? `const ${text};` : text;
}

/** The text of api.txt. */
export function listing(entryPoints: EntryPoint[]): string {
  const sections = entryPoints.flatMap(({ name, exported, reached }) => [
    `// ${name}`,
    ...[...exported].flatMap(([alias, declarations]) =>
      declarations.map(
        (one) => `export ${print(one)}${nameOf(one) === alias ? '' : ` // as ${alias}`}`,
      ),
    ),
    ...(reached.length ? [`// ${name}: reached by the above, and not exported`] : []),
    ...reached.map(print),
  ]);
  const header = '// The public API. After a deliberate change: UPDATE_API=1 npm test -- api.test';
  return `${[header, ...sections].join('\n\n')}\n`;
}
