import { defineConfig } from 'vitest/config';
import { alias } from '../support/alias.js';

/** These run their subject in a browser or a process of its own, which no mode here reaches. */
const apart = [
  'browser.test.ts',
  'docs.test.ts',
  'editor.test.ts',
  'jest.test.ts',
  'recipes.test.ts',
];

export default defineConfig({
  // The source would find the React of the checkout, beside the one here.
  resolve: { alias, dedupe: ['react'] },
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
