// Fills the folder of a release from its commit. The folder has only `models.ts` before.
//   .ci/postgres.sh npx tsx test/release/freeze.ts VERSION
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { bundle, checkOut, root } from '../differences/bundle.js';
import { RELEASES, VERSIONS } from './releases.js';

const version = process.argv[2];
if (!VERSIONS.includes(version)) throw new TypeError(`Name one of ${VERSIONS.join(', ')}`);
if (!process.env.ATTRIUM_TEST_POSTGRES) throw new Error('Run this under .ci/postgres.sh');
const folder = join(root, 'test/release', version);
if (`${readdirSync(folder)}` !== 'models.ts')
  throw new Error(`test/release/${version} must have models.ts and nothing else`);

const { commit } = RELEASES[version];
const git = (...args: string[]) => execFileSync('git', args, { cwd: root, encoding: 'utf8' });
const read = (path: string) => git('show', `${commit}:${path}`);
const filesIn = (path: string, ending: string) =>
  git('ls-tree', '--name-only', commit, `${path}/`)
    .split('\n')
    .filter((file) => file.endsWith(ending));

function write(path: string, text: string): void {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

write('api.txt', read('api.txt'));
for (const file of filesIn('test/types', '.ts')) write(`types/${basename(file)}`, read(file));
for (const page of ['README.md', ...filesIn('docs', '.md')]) {
  const blocks = read(page).match(/^( *)(`{3,})(tsx?|jsonc)\n[\s\S]*?^\1\2 *$/gm);
  if (blocks) write(`manual/${basename(page).toLowerCase()}`, `${blocks.join('\n\n')}\n`);
}

// Git must not change the line ends of what was stored.
write('stored/.gitattributes', '* -text\n');
const writer = join(root, '.scratch', 'write-stored.mjs');
bundle(join(root, 'test/release/write-stored.ts'), checkOut(commit), writer);
execFileSync(process.execPath, [writer, version, join(folder, 'stored')], { stdio: 'inherit' });
