import { fileURLToPath } from 'node:url';
import { afterAll, describe, test } from 'vitest';
import { releasedBlocks } from '../release/manual.js';
import { compileBlocks, readBlocks } from '../support/doc-blocks.js';

const pages = ['integrations.md', 'coming-from.md'];
const blocks = [...readBlocks(pages.map((page) => `docs/${page}`)), ...releasedBlocks(pages)];
const compiled = compileBlocks(blocks, fileURLToPath(new URL('.', import.meta.url)));
afterAll(compiled.remove);

describe('a block of the manual, or of a released one, compiles and runs', () => {
  for (const block of blocks) test(`${block.page}:${block.line}`, () => compiled.check(block));
});
