/*
 * The benchmark. It prints Markdown; progress goes to stderr.
 *
 *   npm run bench                      build, then run everything
 *   node bench/run.js parse write      run the suites or measures with these names
 *   node bench/run.js customer --only 'attrium,Zod compiled'     run only these subjects
 *   node bench/run.js --list           list the names, with the subjects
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
  options: { list: { type: 'boolean' }, quick: { type: 'boolean' }, only: { type: 'string' } },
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

function refuseUnknown(what, names, isKnown) {
  const unknown = names.filter((name) => !isKnown(name));
  if (!unknown.length) return;
  console.error(`No ${what} is called ${unknown.join(', ')}. See --list.`);
  process.exit(2);
}

/** A measure with only the subjects in `names`, and the targets that those can still decide. */
function narrow(measure, names) {
  const isKept = (name) => names.includes(name);
  const subjects = Object.entries(measure.subjects).filter(([name]) => isKept(name));
  const targets = measure.targets?.filter(({ subject, against = [] }) =>
    [subject, ...against].every(isKept),
  );
  return { ...measure, subjects: Object.fromEntries(subjects), targets };
}

refuseUnknown('suite or measure', wanted, (name) => all.some((one) => isCalled(one, name)));
let chosen = all.filter((one) => !wanted.length || wanted.some((name) => isCalled(one, name)));

if (options.only) {
  // The comma in a subject such as 10,000 separates nothing.
  const names = options.only.split(/,(?!000)/).map((name) => name.trim());
  const isIn = ({ subjects }, name) => Object.hasOwn(subjects, name);
  refuseUnknown('subject', names, (name) => chosen.some((one) => isIn(one, name)));
  chosen = chosen
    .filter((one) => names.some((name) => isIn(one, name)))
    .map((one) => narrow(one, names));
}

if (options.list) {
  for (const { suite, name, title, subjects } of chosen) {
    console.log(
      suite.padEnd(12),
      name.padEnd(24),
      `${title} [${Object.keys(subjects).join(' | ')}]`,
    );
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
