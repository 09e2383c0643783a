import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const root = resolve(process.env.ATTRIUM_TEST_DATA ?? '../shared/data');

/** Whether the public test data is there. Tests that need it are skipped without it. */
export const hasData = existsSync(root);

if (!hasData && process.env.CI === 'true') {
  throw new Error(`No test data in ${root}: set ATTRIUM_TEST_DATA to its folder`);
}

/** The path of a file of the public test data. */
export const dataPath = (...parts: string[]) => resolve(root, ...parts);
