// Runs the same random programs on a release and on today's source, and lists where they differ.
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { RELEASES, VERSIONS } from '../release/releases.js';
import { bundle, checkOut, root } from './bundle.js';
import { type Aspect, compare } from './compare.js';
import { printProgram, Report } from './report.js';

const { values } = parseArgs({
  options: {
    release: { type: 'string', default: VERSIONS.at(-1) },
    seed: { type: 'string', default: `${randomInt(2 ** 30)}` },
    programs: { type: 'string', default: '400' },
    program: { type: 'string' },
    shared: { type: 'boolean', default: false },
    'no-calls': { type: 'boolean', default: false },
  },
});
const { release, shared } = values;
const isReplay = values.program !== undefined;
const seed = Number(values.seed);
const [first, count] = isReplay ? [Number(values.program), 1] : [0, Number(values.programs)];
if (!Object.hasOwn(RELEASES, release))
  throw new TypeError(`--release takes one of ${VERSIONS.join(', ')}`);
if (![seed, first, count].every(Number.isSafeInteger) || count < 1)
  throw new TypeError('--seed and --program take whole numbers, and --programs a positive one');

const aspects: Aspect[] = ['statement', 'result', 'state', 'events'];
if (!values['no-calls']) aspects.push('calls');

const released = checkOut(RELEASES[release].commit);
const folder = mkdtempSync(join(root, '.scratch', 'differences-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** Plays the programs in a process of their own, since two copies of attrium share global state. */
async function play(name: string, source: string): Promise<string> {
  const [player, transcript] = [join(folder, `${name}.mjs`), join(folder, `${name}.jsonl`)];
  bundle(join(root, 'test/differences/player.ts'), source, player);
  writeFileSync(transcript, '');
  const job = JSON.stringify({ release, seed, first, count, shared, transcript });
  // The time limit ends a program that loops for ever.
  const options = { stdio: 'inherit', timeout: 60_000 + count * 300 } as const;
  const [status, signal] = await once(spawn(process.execPath, [player, job], options), 'exit');
  if (status !== 0) {
    console.log(`The run on ${name} ended early, with ${signal ?? `status ${status}`}.`);
    process.exitCode = 1;
  }
  return transcript;
}

const linesOf = (file: string) =>
  createInterface({ input: createReadStream(file) })[Symbol.asyncIterator]();

console.log(`release ${release}, seed ${seed}`);
const transcripts = await Promise.all([play(release, released), play('today', root)]);
const readers = transcripts.map(linesOf);
const report = new Report();
const totals = { programs: 0, steps: 0, refused: 0, differing: 0 };
for (let program = first; program < first + count; program++) {
  const lines = await Promise.all(readers.map((reader) => reader.next()));
  const [before, now] = lines.map(({ value }) => JSON.parse(value ?? '[]'));
  if (isReplay) printProgram(before);
  const differences = compare(program, before, now, aspects);
  for (const difference of differences) report.add(difference);
  totals.programs++;
  totals.steps += before.length;
  totals.refused += before.filter(({ result }) => result.startsWith('throws ')).length;
  if (differences.length) totals.differing++;
  if (lines.some(({ done }) => done)) break;
}

const flags = ['shared', 'no-calls'].filter((flag) => values[flag]).map((flag) => ` --${flag}`);
const command = `npm run test:differences -- --release ${release}${flags.join('')} --seed ${seed} --program`;
report.print(release, command, isReplay);
console.log(
  `\n${totals.differing} of ${totals.programs} programs differ. They have ${totals.steps} steps, ` +
    `of which ${release} refuses ${totals.refused}. ${Math.round(process.uptime())} s`,
);
if (!report.isEmpty) process.exitCode = 1;
