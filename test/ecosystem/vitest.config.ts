import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('../../src', import.meta.url));

/** These run their subject in a browser or a process of its own, which no mode here reaches. */
const apart = ['browser.test.ts', 'docs.test.ts'];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^attrium$/, replacement: `${source}/index.ts` },
      { find: /^attrium\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'generated', include: ['*.test.{ts,tsx}'] } },
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['*.test.{ts,tsx}'],
          exclude: apart,
          setupFiles: ['no-compile.ts'],
        },
      },
    ],
  },
});
