// Runs worlds by seed, and reports a failure as the shortest program that it can find.
import { setImmediate } from 'node:timers/promises';
import { Random } from '../support/random.js';
import { declare } from './declare.js';
import { Unspecified } from './naive.js';
import { printModels } from './print.js';
import { randomModels, type Shape } from './shapes.js';
import { noCounts, World } from './world.js';

const STEPS = Array.from({ length: 40 }, (_, number) => number);

/** Declaring models takes longer than a world does, so this many seeds in a row share theirs. */
const WORLDS_PER_FAMILY = 24;

function modelsFor(seed: number): Shape[] {
  const models = randomModels(new Random(Math.floor(seed / WORLDS_PER_FAMILY), -2));
  declare(models);
  return models;
}

/** The error in which the real instances part from the reference, if they do. */
function faultOf(seed: number, models: Shape[], steps: number[], counts, trace?: string[]) {
  try {
    const world = new World(seed, models, counts, trace);
    for (const number of steps) world.step(number);
    world.verifyAll();
  } catch (error) {
    if (!(error instanceof Unspecified)) return error as Error;
    counts.endedEarly++;
  }
}

function report(seed: number, models: Shape[], first: Error): Error {
  const retry = (steps: number[], trace = []) => faultOf(seed, models, steps, noCounts(), trace);
  let steps = STEPS;
  for (let length = Infinity; steps.length < length; ) {
    length = steps.length;
    for (const number of steps.toReversed()) {
      const fewer = steps.filter((other) => other !== number);
      if (retry(fewer)) steps = fewer;
    }
  }
  const trace = [];
  const cause = retry(steps, trace) ?? first;
  const replay = `To replay: npm run test:long -- --seed ${seed} --operations 1`;
  return new Error([cause.message, '', ...printModels(models), ...trace, '', replay].join('\n'), {
    cause,
  });
}

/** Runs the worlds from `firstSeed` on until they have done so many operations. */
export async function compareWithReference(firstSeed: number, operations: number) {
  const counts = noCounts();
  let models: Shape[];
  for (let seed = firstSeed; counts.operations < operations; seed++) {
    if (!models || seed % WORLDS_PER_FAMILY === 0) {
      // The target of a WeakRef is not collected before the event loop turns.
      await setImmediate();
      models = modelsFor(seed);
    }
    counts.worlds++;
    const fault = faultOf(seed, models, STEPS, counts);
    if (fault) throw report(seed, models, fault);
  }
  return counts;
}
