import { configDefaults, defineConfig } from 'vitest/config';
import { alias } from './test/support/alias.js';
import { MissingReporter } from './test/support/missing.js';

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
    reporters: [
      'default',
      ...(process.env.GITHUB_ACTIONS === 'true' ? ['github-actions'] : []),
      new MissingReporter(),
    ],
    projects: [
      {
        extends: true,
        test: {
          name: 'generated',
          include,
          env: { ATTRIUM_MODE: 'generated' },
          setupFiles: ['test/support/generate-at-once.ts'],
          execArgv: ['--expose-gc'],
        },
      },
      {
        extends: true,
        test: {
          name: 'shared',
          include,
          // Every test in these needs code generation: for Ajv, or to compare the two modes.
          exclude: [...configDefaults.exclude, '**/agreement.test.ts', 'test/modes/**'],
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
