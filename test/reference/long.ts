// The comparison with the reference, at length and from a new seed.
//   npm run test:long -- [--seed N] [--operations N] [--shared]
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { configure } from 'attrium';
import { compareWithReference } from './run.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: `${randomInt(2 ** 30)}` },
    operations: { type: 'string', default: '10000000' },
    shared: { type: 'boolean', default: false },
  },
});
const [seed, operations] = [Number(values.seed), Number(values.operations)];
if (!Number.isSafeInteger(seed) || !(operations > 0))
  throw new TypeError('--seed takes a whole number, and --operations a positive one');

configure({ compile: !values.shared });
// The stack traces of refusals would take much of the time. A replay of one world keeps them.
if (operations > 1) Error.stackTraceLimit = 0;

console.log(`seed ${seed}`);
try {
  console.log(await compareWithReference(seed, operations), `in ${Math.round(process.uptime())} s`);
} catch (error) {
  console.error(operations > 1 ? error.message : error);
  process.exitCode = 1;
}
