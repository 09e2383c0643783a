import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, test } from 'vitest';
import { root } from '../project/consumer.js';
import { compileBlocks, readBlocks } from '../support/doc-blocks.js';

/** These need heavy packages, so test/ecosystem runs them. */
const ELSEWHERE = ['integrations.md', 'coming-from.md'];

const manual = join(root, 'test/release/c6be53b/manual');
const pages = readdirSync(manual).filter((page) => !ELSEWHERE.includes(page));
const blocks = readBlocks(pages.map((page) => join(manual, page)));
const compiled = compileBlocks(blocks);
afterAll(compiled.remove);

describe.concurrent('a block of the released manual compiles and runs', () => {
  for (const block of blocks) test(`${block.page}:${block.line}`, () => compiled.check(block));
});
