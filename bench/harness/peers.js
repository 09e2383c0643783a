import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const home = new URL('..', import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, home), 'utf8'));

/** The libraries that attrium is compared with, as pairs of name and locked version. */
export function peers() {
  const { packages } = read('package-lock.json');
  const names = Object.keys(packages[''].dependencies);
  return names.map((name) => [name, packages[`node_modules/${name}`].version]);
}

/** Installs the peers, unless each is there in its locked version. */
export function installPeers() {
  const installed = peers().every(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(new URL(manifest, home)) && read(manifest).version === version;
  });
  // npm's output goes to stderr, so that stdout stays Markdown.
  if (!installed) execSync('npm ci --no-audit --no-fund', { cwd: home, stdio: ['ignore', 2, 2] });
}
