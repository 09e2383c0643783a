import { fileURLToPath } from 'node:url';

const source = fileURLToPath(new URL('../../src', import.meta.url));

/** Makes the package's own names resolve to its source. */
export const alias = [
  { find: /^attrium$/, replacement: `${source}/index.ts` },
  { find: /^attrium\/(\w+)$/, replacement: `${source}/$1/index.ts` },
];
