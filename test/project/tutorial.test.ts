import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { readBlocks } from '../support/doc-blocks.js';
import { createConsumer, describe, readProject, root } from './consumer.js';

const ADDRESS = /http:\/\/127\.0\.0\.1:\d+/;

test('the files of the tutorial compile, and its commands print what it shows', async () => {
  const { folder, remove } = createConsumer();
  onTestFinished(remove);
  const blocks = readBlocks(['docs/tutorial.md'], /^(ts|jsonc|console)$/);
  const sessions = blocks.filter(({ language }) => language === 'console');

  for (const { code, line } of blocks.filter((block) => !sessions.includes(block))) {
    const [, name = ''] = /^\/\/ (\S+)\n/.exec(code) ?? [];
    expect(name, `the name of the file in line ${line}`).not.toBe('');
    writeFileSync(join(folder, name), code);
  }
  const { fileNames, options } = readProject(relative(root, join(folder, 'tsconfig.json')));
  const program = ts.createProgram(fileNames, { ...options, noEmit: false });
  expect(ts.getPreEmitDiagnostics(program).map((one) => describe(one))).toEqual([]);
  program.emit();

  const settings = { cwd: folder, env: { PATH: process.env.PATH, PORT: '0' } };
  let address: string | undefined;

  /** What a command prints. A server stays up, and its free port takes the place of the page's. */
  async function run(command: string, shown: string): Promise<string> {
    const [, file] = /^npx tsx (\S+)\.ts$/.exec(command) ?? [];
    if (!file) {
      if (!address) throw new Error(`No server is running for: ${command}`);
      return (await promisify(exec)(command.replace(ADDRESS, address), settings)).stdout;
    }
    const child = spawn(process.execPath, [`${file}.js`], settings);
    onTestFinished(() => void child.kill());
    let printed = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (printed += text));
    const [shownAddress] = ADDRESS.exec(shown) ?? [];
    await Promise.race([
      once(child, 'close'),
      ...(shownAddress ? [once(child.stdout, 'data')] : []),
    ]);
    address ??= ADDRESS.exec(printed)?.[0];
    return shownAddress ? printed.replace(ADDRESS, shownAddress) : printed;
  }

  const steps = sessions.flatMap(({ code }) => code.split(/^\$ /m).slice(1));
  expect(steps).not.toEqual([]);
  for (const [command = '', ...lines] of steps.map((step) => step.trim().split('\n'))) {
    const shown = lines.join('\n');
    expect.soft((await run(command, shown)).trim(), command).toBe(shown);
  }
});

test('the tutorial installs each package that its files import', () => {
  const page = readFileSync(join(root, 'docs/tutorial.md'), 'utf8');
  const installed = page
    .match(/^npm install .*/gm)
    ?.join(' ')
    .split(/ |(?<=\w)@/);
  const imported = [...page.matchAll(/ from '(?!\.|attrium)(.+)';/g)].map(([, name]) => name);
  expect(imported).not.toEqual([]);
  expect(installed).toEqual(expect.arrayContaining(imported));
});
