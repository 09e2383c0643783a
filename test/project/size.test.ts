import { join, relative } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { bundle, PROGRAMS } from '../../bench/bundle.js';
import { createConsumer } from './consumer.js';

// The benchmark reports the target of 18,000 bytes as missed. This stops further growth.
const CEILING = 24_000;

const { installed, remove } = createConsumer();
afterAll(remove);

const dist = join(installed, 'dist');
const entry = join(dist, 'index.js');

test(`a model of three fields is at most ${CEILING} bytes, minified and gzipped`, async () => {
  const { gzipped, modules } = await bundle(PROGRAMS.attrium, entry);
  const largest = modules.slice(0, 20).map(({ path, bytes }) => `${bytes} ${relative(dist, path)}`);
  const hint = `The largest modules, in minified bytes:\n${largest.join('\n')}\n`;
  expect(gzipped, hint).toBeLessThanOrEqual(CEILING);
});
