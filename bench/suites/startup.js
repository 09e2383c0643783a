import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, buildUrl, root } from '../harness/build.js';
import { timePerRun } from '../harness/samplers.js';
import { SOURCES } from '../model-source.js';
import { proveParse } from '../proofs.js';
import { book, declareVaried, goodRecord } from '../shapes.js';

const MODELS = 200;

const importing = (name, specifier) => () => async () => {
  const start = performance.now();
  await import(specifier);
  const elapsed = performance.now() - start;

  // Only a cold process can be timed, so the proof comes last.
  const { declare, parse } = await import(`../libraries/${name}.js`);
  const model = declare(book);
  proveParse(book, (data) => parse(model, data));
  return elapsed;
};

const starting = (name) => () => {
  const records = declareVaried(MODELS, () => {}).map(({ shape }, seed) => goodRecord(shape, seed));
  return async () => {
    const start = performance.now();
    const { declare, parse } = await import(`../libraries/${name}.js`);
    const declared = declareVaried(MODELS, (shape) => declare(shape));
    const parsed = declared.map(({ model }, index) => parse(model, records[index]));
    const elapsed = performance.now() - start;

    // Only a cold process can be timed, so here the proof comes last.
    assert.deepEqual(JSON.parse(JSON.stringify(parsed)), records);
    const { shape, model } = declared.at(-1);
    proveParse(shape, (data) => parse(model, data));
    return elapsed;
  };
};

const typeChecking = (name) => () => {
  const scratch = join(root, 'bench', '.scratch');
  mkdirSync(scratch, { recursive: true });
  const folder = mkdtempSync(join(scratch, 'models-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));

  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    types: [],
    paths: { attrium: [join(build, 'index.d.ts')] },
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, 'models.ts'), SOURCES[name](MODELS));
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  return timePerRun(() =>
    execFileSync(process.execPath, [tsc, '-p', folder], { stdio: 'inherit' }),
  );
};

const againstZod = (atMost) => [{ subject: 'attrium', against: ['Zod'], atMost }];

export default [
  {
    name: 'import',
    title: 'Importing the library',
    unit: 'ms',
    launches: 11,
    rounds: 1,
    note: 'As it is installed, in a fresh process.',
    subjects: { attrium: importing('attrium', buildUrl()), Zod: importing('zod', 'zod') },
    targets: againstZod(0.4),
  },
  {
    name: 'cold-start',
    title: `Importing the library, declaring ${MODELS} models and parsing one value with each`,
    unit: 'ms',
    launches: 11,
    rounds: 1,
    note: 'As it is installed, in a fresh process.',
    subjects: {
      attrium: starting('attrium'),
      Zod: starting('zod'),
      'Zod compiled': starting('zod-compiled'),
    },
    targets: againstZod(0.9),
  },
  {
    name: 'tsc',
    title: `\`tsc\` on ${MODELS} models`,
    unit: 'ms',
    launches: 1,
    rounds: 5,
    note:
      'The whole command, strict, with `skipLibCheck`. Each model is declared, parsed into its ' +
      'named type and read, and one wrong assignment to it must fail to compile.',
    subjects: { attrium: typeChecking('attrium'), Zod: typeChecking('zod') },
    targets: againstZod(1),
  },
];
