// Loads the code of docs/integrations.md into a test, so that the test runs what a reader copies.
// docs.test.ts checks its types.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';

const here = import.meta.dirname;
const page = readFileSync(join(here, '../../docs/integrations.md'), 'utf8').replaceAll(
  '\r\n',
  '\n',
);

/** The first block of a language under a heading. */
export function blockUnder(heading: string, language: string): string {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  const code = section?.split(`\`\`\`${language}\n`)[1]?.split('```')[0];
  if (!code) throw new Error(`The manual has no ${language} block under "${heading}"`);
  return code;
}

/**
 * Bundles files for a browser, and imports the first. Packages are bundled too, which selects their
 * browser builds. attrium is not, so the files share it with the test.
 */
export async function load<Exports>(
  files: Record<string, string>,
  options?: BuildOptions,
): Promise<Exports> {
  mkdirSync(join(here, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(here, '.scratch', 'manual-'));
  try {
    for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
    const outfile = join(folder, 'bundle.js');
    buildSync({
      entryPoints: Object.keys(files).slice(0, 1),
      absWorkingDir: folder,
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'browser',
      conditions: ['development'],
      external: ['attrium'],
      tsconfigRaw: { compilerOptions: { jsx: 'react-jsx' } },
      ...options,
    });
    return await import(/* @vite-ignore */ outfile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
