import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { createConsumer, describe, root, strict } from '../project/consumer.js';

/** A block of code in a Markdown page. */
export interface Block {
  /** The page's path from the root of the checkout. */
  page: string;
  /** The line of the page that the code starts on. */
  line: number;
  language: string;
  code: string;
  /** What Node needs on its command line to run it. */
  flags?: string[];
}

const FENCED = /^( *)(`{3,})(\w*).*\n([\s\S]*?)^\1\2 *$/gm;

/** The blocks of pages, by default those of TypeScript. Paths are absolute or start at the root. */
export function readBlocks(pages: string[], languages = /^(tsx?|typescript)$/): Block[] {
  return pages.flatMap((path) => {
    const page = relative(root, resolve(root, path));
    const text = readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');
    return [...text.matchAll(FENCED)].flatMap(({ index, 3: language = '', 4: code = '' }) => {
      const line = text.slice(0, index).split('\n').length + 1;
      return languages.test(language) ? [{ page, line, language, code }] : [];
    });
  });
}

/**
 * Compiles each block as a module of its own, against a fresh build of attrium. Other packages
 * resolve as they do from the folder `from`.
 *
 * @example
 * const blocks = readBlocks(['docs/integrations.md']);
 * const compiled = compileBlocks(blocks, import.meta.dirname);
 * afterAll(compiled.remove);
 * test.each(blocks)('$page:$line', (block) => compiled.check(block));
 */
export function compileBlocks(blocks: Block[], from = root, options: ts.CompilerOptions = {}) {
  const { folder, remove } = createConsumer(from);
  const stem = ({ page, line }: Block) => join(folder, `${page.replace(/\W/g, '-')}-${line}`);
  const source = (block: Block) => `${stem(block)}.${block.language === 'tsx' ? 'tsx' : 'ts'}`;

  // With blank lines in front, a line of the module is the same line of the page.
  for (const block of blocks) {
    writeFileSync(source(block), '\n'.repeat(block.line - 1) + block.code);
  }
  const program = ts.createProgram(blocks.map(source), {
    ...strict,
    jsx: ts.JsxEmit.ReactJSX,
    inlineSourceMap: true,
    ...options,
  });

  /** Rejects, with page and line, unless the block compiles and then runs to its end. */
  async function check(block: Block): Promise<void> {
    const file = program.getSourceFile(source(block));
    const errors = ts.getPreEmitDiagnostics(program, file);
    if (errors.length) throw new Error(errors.map((one) => describe(one, block.page)).join('\n'));
    program.emit(file);
    try {
      const args = ['--enable-source-maps', ...(block.flags ?? []), `${stem(block)}.js`];
      await promisify(execFile)(process.execPath, args, { cwd: folder, timeout: 100_000 });
    } catch (error) {
      const { stderr, killed } = error as { stderr: string; killed: boolean };
      const cause = killed ? 'it never ended' : stderr.replaceAll(source(block), block.page);
      throw new Error(`${block.page}:${block.line}: the block failed\n${cause}`);
    }
  }

  return { check, remove };
}
