import { join } from 'node:path';
import { bundle, PROGRAMS, TARGET } from '../bundle.js';
import { build } from '../harness/build.js';

const weighing = (program) => () => async () =>
  (await bundle(program, join(build, 'index.js'))).gzipped;

export default [
  {
    name: 'bundle',
    title: 'A model of three fields, bundled by esbuild, minified and gzipped',
    unit: 'B',
    launches: 1,
    rounds: 1,
    note:
      'attrium and ObjectModel also check later writes. Zod Mini comes without messages. ' +
      'The target is the size in release 0.2.',
    subjects: Object.fromEntries(
      Object.entries(PROGRAMS).map(([name, program]) => [name, weighing(program)]),
    ),
    targets: [{ subject: 'attrium', atMost: TARGET }],
  },
];
