/*
 * The benchmark. It prints Markdown; progress goes to stderr.
 *
 *   npm run bench                      build, then run everything
 *   node bench/run.js parse write      run the suites or measures with these names
 *   node bench/run.js --list           list the names
 *   node bench/run.js --quick          one sample of each subject, to see that it runs
 *   ATTRIUM_BUILD=.scratch/other node bench/run.js     measure another build than dist/
 *
 * To add a suite, put a file in suites/ whose default export is a list of measures:
 *
 *   export default [{
 *     name: 'lookup',                  // for the command line; unique among all suites
 *     title: 'Looking up a row',
 *     unit: 'ns',                      // 'ns', 'ms' or 'B'; less is better
 *     subjects: {
 *       async attrium() {
 *         const { a } = await crowded('attrium');            // crowd.js: twenty other models run
 *         const { table } = await importBuild('sql');        // harness/build.js
 *         ...                                                // assert: good passes, bad is refused
 *         return timePerCall((i) => rows[i & 255].title);    // harness/samplers.js
 *       },
 *       async 'by hand'() { ... },
 *     },
 *     targets: [{ subject: 'attrium', against: ['by hand'], atMost: 1.3 }],
 *   }];
 *
 * A subject runs in a process of its own and returns a sampler: a function, async if need be, that
 * gives one figure. Import libraries inside the subject, so that no process loads another's, and
 * clean up in `process.on('exit')`. The processes of one measure take turns to give a sample.
 *
 * A target is a ratio to the best subject in `against` or, without `against`, a figure; with
 * `aim: true` it is labelled an aim. A measure may also have `note` (say where work differs),
 * `skip` (the reason), `flags` for Node, `launches` (fresh processes per subject) and `rounds`
 * (samples per process).
 */
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { installPeers } from './harness/peers.js';
import { heading, section, summary } from './harness/report.js';
import { takeSamples } from './harness/rounds.js';

const { values: options, positionals: wanted } = parseArgs({
  options: { list: { type: 'boolean' }, quick: { type: 'boolean' } },
  allowPositionals: true,
});

installPeers();

const folder = new URL('suites/', import.meta.url);
const all = [];
for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
  const url = new URL(file, folder).href;
  const { default: measures = [] } = await import(url);
  all.push(...measures.map((measure) => ({ ...measure, url, suite: file.slice(0, -3) })));
}

const isCalled = (measure, name) => name === measure.suite || name === measure.name;
const unknown = wanted.filter((name) => !all.some((measure) => isCalled(measure, name)));
if (unknown.length) {
  console.error(`No suite or measure is called ${unknown.join(', ')}. See --list.`);
  process.exit(2);
}
const chosen = all.filter((one) => !wanted.length || wanted.some((name) => isCalled(one, name)));

if (options.list) {
  for (const { suite, name, title } of chosen) {
    console.log(suite.padEnd(12), name.padEnd(24), title);
  }
} else {
  console.log(heading(options.quick));
  const results = [];
  for (const measure of chosen) {
    console.error(`[${results.length + 1}/${chosen.length}] ${measure.name}`);
    const result = { measure };
    try {
      const plan = options.quick ? { ...measure, launches: 1, rounds: 1 } : measure;
      if (!measure.skip) result.samples = await takeSamples(plan);
    } catch (error) {
      result.failure = error.message;
      process.exitCode = 1;
    }
    results.push(result);
    console.log(section(result));
  }
  console.log(summary(results));
}
