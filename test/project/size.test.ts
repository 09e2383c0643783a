import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { bundle, PROGRAMS, settingsFor } from '../../bench/bundle.js';
import { createConsumer, entryPointsIn, root } from './consumer.js';

const { installed, remove } = createConsumer();
afterAll(remove);

const built = join(installed, 'dist', 'index.js');
const source = join(root, 'src', 'index.ts');

/** What a bundle holds of one file of `src/`. */
interface Share {
  bytes: number;
  /** The lines that have left code, by number. */
  lines: Map<number, string>;
}

/** Bundles a program, and traces each byte to its line of `src/` through the source maps. */
async function trace(program: string, entry: string, plugins: Plugin[] = []) {
  const { outputFiles = [] } = await build({
    ...settingsFor(program, entry),
    sourcemap: 'external',
    outfile: 'bundle.js',
    plugins,
  });
  const [payload, code] = [JSON.parse(outputFiles[0].text), outputFiles[1].text];
  const map = new SourceMap(payload);
  const texts = new Map<string, string[]>(
    payload.sources.map((path, index) => [path, payload.sourcesContent[index].split('\n')]),
  );
  const shares = new Map<string, Share>();
  for (const [row, { length }] of code.split('\n').entries()) {
    for (let column = 0; column < length; column++) {
      const { originalSource = '', originalLine } = map.findEntry(row, column);
      const [, file] = /.*\b(src\/.+\.ts)$/.exec(originalSource) ?? [];
      if (!file) continue;
      const share = shares.get(file) ?? { bytes: 0, lines: new Map() };
      share.bytes++;
      share.lines.set(originalLine + 1, texts.get(originalSource)[originalLine]);
      shares.set(file, share);
    }
  }
  return { code, shares };
}

/** The lines of a bundle that start at the margin, as top-level statements do. */
const statementsIn = (shares: Map<string, Share>) =>
  [...shares].flatMap(([file, { lines }]) =>
    [...lines].flatMap(([line, text]) => (/^\w/.test(text) ? `${file}:${line}: ${text}` : [])),
  );

const listing = (sizes: [file: string, bytes: number][]) =>
  sizes
    .sort(([, left], [, right]) => right - left)
    .slice(0, 20)
    .map(([file, bytes]) => `${bytes} ${file}\n`)
    .join('');

/** A little above today's size, so that growth is noticed. The target is in the benchmark. */
const CEILING = 27_300;

test(`a model of three fields is at most ${CEILING} bytes, minified and gzipped`, async () => {
  const { shares } = await trace(PROGRAMS.attrium, built);
  const largest = listing([...shares].map(([file, { bytes }]) => [file, bytes]));
  const { gzipped } = await bundle(PROGRAMS.attrium, built);
  expect(gzipped, `The largest files, in minified bytes:\n${largest}`).toBeLessThanOrEqual(CEILING);
});

// Gzip's result moves by tens of bytes with the order of the statements, so this does not use it.
test('it is no larger from the built file than from the separate modules', async () => {
  const [ofBuilt, ofSource] = await Promise.all(
    [built, source].map(async (entry) => ({
      ...(await bundle(PROGRAMS.attrium, entry)),
      ...(await trace(PROGRAMS.attrium, entry)),
    })),
  );
  const grown = listing(
    [...ofBuilt.shares].map(([file, { bytes }]) => [
      file,
      bytes - (ofSource.shares.get(file)?.bytes ?? 0),
    ]),
  );
  const hint = `The files that leave more bytes:\n${grown}`;
  expect(ofBuilt.minified, hint).toBeLessThanOrEqual(ofSource.minified);
});

test.each(['union', 'list', 'mergePatch', 'toJsonSchema'])('it has no code of %s', async (name) => {
  const declares = new RegExp(`: export (function|const) ${name}\\b`);
  const declarationsIn = async (program: string) =>
    statementsIn((await trace(program, built)).shares).filter((line) => declares.test(line));
  expect(await declarationsIn(`export { ${name} } from 'attrium';`)).not.toEqual([]);
  expect(await declarationsIn(PROGRAMS.attrium)).toEqual([]);
});

/** Makes the bundler look into `file`, which `sideEffects: false` would let it drop unread. */
const lookInto = (file: string): Plugin => ({
  name: 'look-into',
  setup: (bundler) =>
    bundler.onResolve({ filter: /./ }, ({ path }) =>
      path === 'unused'
        ? { path: file, sideEffects: true }
        : { external: true, sideEffects: false },
    ),
});

test.each(entryPointsIn(installed))('$name leaves nothing when it is unused', async ({ file }) => {
  const plugin = lookInto(file.replace(/d\.ts$/, 'js'));
  const { code, shares } = await trace("import 'unused';", built, [plugin]);
  const left = statementsIn(shares);
  const isDeclaration = /^\S+ (export )?(async )?(const|let|class|function\*?) \w/;
  const culprits = left.filter((line) => !isDeclaration.test(line));
  const hint =
    'The build can mark only declarations of plain names as pure. Move other statements into a ' +
    `function or an initialiser. These stay:\n${(culprits.length ? culprits : left).join('\n')}\n`;
  expect(code.length, hint).toBe(0);
});
