import { fileURLToPath } from 'node:url';
import { afterAll, describe, test } from 'vitest';
import { compileBlocks, readBlocks } from '../support/doc-blocks.js';

const pages = ['docs', 'test/release/c6be53b/manual'].flatMap((manual) => [
  `${manual}/integrations.md`,
  `${manual}/coming-from.md`,
]);
const blocks = readBlocks(pages);
const compiled = compileBlocks(blocks, fileURLToPath(new URL('.', import.meta.url)));
afterAll(compiled.remove);

describe('a block of the manual, or of the released one, compiles and runs', () => {
  for (const block of blocks) test(`${block.page}:${block.line}`, () => compiled.check(block));
});
