// The code blocks of the released manuals.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../project/consumer.js';
import { type Block, readBlocks } from '../support/doc-blocks.js';
import { VERSIONS } from './releases.js';

const manuals = VERSIONS.map((version) => `test/release/${version}/manual`);
const exists = (path: string) => existsSync(join(root, path));

/** The file names of the pages that any release has. */
export const PAGES = [...new Set(manuals.flatMap((manual) => readdirSync(join(root, manual))))];

/** The paths of a page in the releases that have it. */
export const releasedPaths = (page: string) =>
  manuals.map((manual) => `${manual}/${page}`).filter(exists);

/**
 * The TypeScript blocks of some pages in all releases, each once. A block that today's page still
 * has is left out, since the tests of today's manual run it.
 */
export function releasedBlocks(pages: string[]): Block[] {
  return pages.flatMap((page) => {
    const today = [page === 'readme.md' ? 'README.md' : `docs/${page}`].filter(exists);
    const seen = new Set(readBlocks(today).map(({ code }) => code));
    return readBlocks(releasedPaths(page)).filter(({ code }) => !seen.has(code) && seen.add(code));
  });
}
