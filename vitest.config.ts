import { defineConfig } from 'vitest/config';
import { alias } from './test/support/alias.js';

const include = [
  'src/**/*.test.ts',
  'test/{modes,reference}/*.test.ts',
  'test/release/stored.test.ts',
  'examples/{bookshop,stac}/*.test.ts',
];

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading the source anew for each file would take longer than most files' tests do.
    isolate: false,
    // By default Vitest leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'generated',
          include,
          env: { ATTRIUM_MODE: 'generated' },
          execArgv: ['--expose-gc'],
        },
      },
      {
        extends: true,
        test: {
          name: 'shared',
          include,
          env: { ATTRIUM_MODE: 'shared' },
          execArgv: ['--expose-gc', '--disallow-code-generation-from-strings'],
        },
      },
      // Tests of the project itself (types, layout, public API), which no mode changes.
      {
        extends: true,
        test: {
          name: 'project',
          include: [
            'test/project/*.test.ts',
            'test/release/{api,manual}.test.ts',
            'examples/service/*.test.ts',
          ],
        },
      },
    ],
  },
});
