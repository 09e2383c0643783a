import { readdirSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { type Block, compileBlocks, readBlocks } from '../support/doc-blocks.js';
import { root } from './consumer.js';

/** The tutorial has its own test. The others need heavy packages, so test/ecosystem runs them. */
const ELSEWHERE = [
  'docs/integrations.md',
  'docs/coming-from.md',
  'docs/recipes.md',
  'docs/tutorial.md',
];

const pages = [
  ...readdirSync(root).filter((name) => name === 'README.md'),
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md') && !ELSEWHERE.includes(page));

const folder = await mkdtemp(join(tmpdir(), 'attrium-docs-'));
const faultyPage = join(folder, 'faulty.md');
writeFileSync(
  faultyPage,
  [
    ...['```sh', 'npm test', '```'],
    ...['```ts', "import * as a from 'attrium';", 'a.number({ min: true });', '```'],
    ...['```ts', "import * as a from 'attrium';", 'a.model({ n: a.number() }).parse({});', '```'],
  ].join('\n'),
);

const blocks = readBlocks(pages);
const faulty = readBlocks([faultyPage]);
const compiled = compileBlocks([...blocks, ...faulty]);
afterAll(async () => {
  compiled.remove();
  await rm(folder, { recursive: true });
});

describe.concurrent('a block of the manual compiles and runs', () => {
  for (const block of blocks) test(`${block.page}:${block.line}`, () => compiled.check(block));
});

test('a block that does not compile, or throws, is reported with page and line', async () => {
  const [mistyped, throwing] = faulty as [Block, Block];
  await expect(compiled.check(mistyped)).rejects.toThrow(/faulty\.md:6: .*not assignable/s);
  await expect(compiled.check(throwing)).rejects.toThrow(/ValidationError.*faulty\.md:10:/s);
});
