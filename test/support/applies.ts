import { test } from 'vitest';

/** Whether this run of the suite lets attrium, and others, generate code. */
export const isGenerated = process.env.ATTRIUM_MODE === 'generated';

const declareNothing = () => {};
const noTest = Object.assign(declareNothing, { each: () => declareNothing });

/**
 * `test`, if the test applies to this mode, database or case. Otherwise it is not declared at all,
 * since a skip is kept for what the machine lacks.
 */
export const testIf = (applies: boolean) => (applies ? test : noTest) as typeof test;
