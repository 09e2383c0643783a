import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { createConsumer, describe as explain, readProject, root } from '../project/consumer.js';
import { compileBlocks, readBlocks } from '../support/doc-blocks.js';
import { PAGES, releasedBlocks, releasedPaths } from './manual.js';

/** The tutorial has its own test. The others need heavy packages, so test/ecosystem runs them. */
const ELSEWHERE = ['tutorial.md', 'integrations.md', 'coming-from.md', 'recipes.md'];

const blocks = releasedBlocks(PAGES.filter((page) => !ELSEWHERE.includes(page)));
const compiled = compileBlocks(blocks);
afterAll(compiled.remove);

describe.concurrent('a block of a released manual compiles and runs', () => {
  for (const block of blocks) test(`${block.page}:${block.line}`, () => compiled.check(block));
});

test.each(releasedPaths('tutorial.md'))('the files of %s compile', (page) => {
  const { folder, remove } = createConsumer();
  onTestFinished(remove);
  // The first line of each block is a comment with the name of its file.
  for (const { code } of readBlocks([page], /^(ts|jsonc)$/))
    writeFileSync(join(folder, code.slice('// '.length, code.indexOf('\n'))), code);
  const { fileNames, options } = readProject(relative(root, join(folder, 'tsconfig.json')));
  expect(fileNames).not.toEqual([]);
  const errors = ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options));
  expect(errors.map((one) => explain(one))).toEqual([]);
});
