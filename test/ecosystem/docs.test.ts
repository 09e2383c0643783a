import { fileURLToPath } from 'node:url';
import { afterAll, describe, test } from 'vitest';
import { compileBlocks, readBlocks } from '../doc-blocks.js';

const blocks = readBlocks(['docs/integrations.md', 'docs/coming-from.md']);
const compiled = compileBlocks(blocks, fileURLToPath(new URL('.', import.meta.url)));
afterAll(compiled.remove);

describe('a block of the manual compiles and runs', () => {
  for (const block of blocks) test(`${block.page}:${block.line}`, () => compiled.check(block));
});
