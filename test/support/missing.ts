import { isBuiltin } from 'node:module';
import type { Reporter, TestModule, TestRunEndReason, Vitest } from 'vitest/node';
import { hasData } from './data.js';

/** What a machine may lack, so that tests are skipped, and how to supply it. */
const NEEDS = [
  {
    isThere: !!process.env.ATTRIUM_TEST_POSTGRES,
    advice: 'PostgreSQL: run `.ci/postgres.sh npm test`, which starts a throw-away server',
  },
  {
    isThere: hasData,
    advice: 'the public test data: set ATTRIUM_TEST_DATA to its folder (see CONTRIBUTING.md)',
  },
];

/** Says at the end of a run why tests were skipped. In CI, a skip without a reason fails the run. */
export class MissingReporter implements Reporter {
  #vitest!: Vitest;

  onInit(vitest: Vitest) {
    this.#vitest = vitest;
  }

  onTestRunEnd(modules: readonly TestModule[], _errors: unknown, reason: TestRunEndReason) {
    // A filter by name skips the other tests.
    if (this.#vitest.getGlobalTestNamePattern() || reason === 'interrupted') return;
    const say = (head: string, items: string[] = []) =>
      this.#vitest.logger.log(`${[head, ...items].join('\n  - ')}\n`);

    const hasLiveRows = modules.some(({ moduleId }) => moduleId.endsWith('/live-rows.test.ts'));
    if (hasLiveRows && !isBuiltin('node:sqlite')) {
      say('This Node has no node:sqlite. `.ci/node-sqlite.sh` tests that driver on Node 24.');
    }

    // A failed hook skips tests too, but their mode stays 'run'.
    const skipped = modules
      .flatMap((module) => [...module.children.allTests('skipped')])
      .filter(({ options }) => options.mode !== 'run');
    if (!skipped.length) return;
    const count = skipped.length === 1 ? '1 test was' : `${skipped.length} tests were`;
    const missing = NEEDS.filter(({ isThere }) => !isThere).map(({ advice }) => advice);
    if (missing.length) return say(`${count} skipped. This machine lacks:`, missing);

    say(
      `${count} skipped, though nothing is missing. Use testIf for a test that does not apply.`,
      skipped
        .slice(0, 10)
        .map(({ module, fullName }) => `${module.relativeModuleId} > ${fullName}`),
    );
    if (process.env.CI === 'true') process.exitCode = 1;
  }
}
