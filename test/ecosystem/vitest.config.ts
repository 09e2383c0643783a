import { defineConfig } from 'vitest/config';
import { alias } from '../support/alias.js';

/** These run their subject in a browser or a process of its own, which no mode here reaches. */
const apart = ['browser.test.ts', 'docs.test.ts', 'jest.test.ts', 'recipes.test.ts'];

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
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
