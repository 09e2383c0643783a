import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import * as locales from 'attrium/locales';
import { build } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { settingsFor } from '../../bench/bundle.js';
import { createConsumer, root } from './consumer.js';

const { installed, remove } = createConsumer();
afterAll(remove);

const required = { path: [], code: 'required', message: '' };

describe.each([
  ['the built file', join(installed, 'dist', 'locales', 'index.js')],
  ['the source', join(root, 'src', 'locales', 'index.ts')],
])('from %s', (_from, entry) => {
  async function bundle(names: string): Promise<string> {
    const settings = settingsFor(`export { ${names} } from 'attrium';`, entry);
    const result = await build({ ...settings, charset: 'utf8', format: 'iife', globalName: 'out' });
    return result.outputFiles[0].text;
  }

  test.each(Object.keys(locales))('%s brings no other language, and not the core', async (name) => {
    const code = await bundle(name);
    const found = Object.entries(locales).filter(([, one]) => code.includes(one.cycle(required)));
    expect(found.map(([language]) => language)).toEqual([name]);
    expect(Buffer.byteLength(code)).toBeLessThan(8000);
  });

  test('importing makes nothing of Intl', async () => {
    const code = await bundle(Object.keys(locales).join());
    const loaded = runInNewContext(`delete globalThis.Intl; ${code}; out`);
    expect(loaded.de.required(required)).toBe('Muss ausgefüllt werden');
  });
});
