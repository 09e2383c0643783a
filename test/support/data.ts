import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = process.env.ATTRIUM_TEST_DATA ?? '../shared/data';
const isWanted = folder !== 'none';
const root = resolve(folder);

/** Whether the public test data is there. Tests that need it are skipped without it. */
export const hasData = isWanted && existsSync(root);

// Nobody reads the list of skipped tests in CI, so there the data may be absent only on purpose.
if (isWanted && !hasData && process.env.CI === 'true') {
  throw new Error(`No test data in ${root}: set ATTRIUM_TEST_DATA to its folder, or to none`);
}

/** The path of a file of the public test data. */
export const dataPath = (...parts: string[]) => resolve(root, ...parts);
