import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';

const here = fileURLToPath(new URL('.', import.meta.url));

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
if (!executablePath)
  throw new Error('No chromium on PATH: install it, or set CHROMIUM to its file');

const browser = await chromium.launch({
  executablePath,
  args: ['--disable-gpu', '--disable-quic'],
});
afterAll(() => browser.close());

/** Opens a page. `faults` collects its errors, and what it did against its policy. */
async function open(url: string) {
  const page = await browser.newPage({ viewport: { width: 1040, height: 680 } });
  onTestFinished(() => page.close());
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.exposeFunction('report', (blocked: string) => faults.push(`blocked ${blocked}`));
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (event) => report(event.blockedURI))",
  );
  const response = await page.goto(url);
  expect(response?.headers()['content-security-policy']).toBe("default-src 'self'");
  return { page, faults };
}

describe('under a policy that forbids eval', () => {
  /** Runs models after `setUp`, then breaks the policy: reports before that one are attrium's. */
  async function faultsAfter(setUp: string) {
    const contents = `
      import * as a from 'attrium';
      ${setUp}
      const Line = a.model({ count: a.integer({ min: 1 }) });
      class Order extends a.model({ lines: a.list(Line) }) {}
      const order = Order.parse({ lines: [{ count: 1 }] });
      order.lines[0].count++;
      try { order.lines.push({ count: 0 }); } catch (error) {
        document.title = JSON.stringify(order) + ' ' + error.message;
      }
      new Image().src = 'data:,';`;
    const stdin = { contents, resolveDir: here };
    const alias = { attrium: '../../src/index.ts' };
    const { outputFiles } = await build({
      stdin,
      alias,
      absWorkingDir: here,
      bundle: true,
      write: false,
    });
    const server = createServer(({ url }, response) => {
      const isScript = url === '/main.js';
      response.setHeader('content-security-policy', "default-src 'self'");
      response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
      response.end(isScript ? outputFiles[0]?.text : '<script src="main.js"></script>');
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');

    const { page, faults } = await open(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    );
    expect(await page.title()).toBe(
      '{"lines":[{"count":2}]} Order.lines[1].count: expected at least 1, got 0',
    );
    await expect.poll(() => faults, { timeout: 60_000 }).toContain('blocked data');
    return faults.filter((fault) => /^blocked (?!data)/.test(fault));
  }

  test('models work, after one attempt that the browser reports', async () => {
    expect(await faultsAfter('')).toEqual(['blocked eval']);
  });

  test('with compile: false there is nothing to report', async () => {
    expect(await faultsAfter('a.configure({ compile: false });')).toEqual([]);
  });
});

describe('examples/form', async () => {
  const server = spawn(process.execPath, ['serve.js'], {
    cwd: join(here, '../../examples/form'),
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  afterAll(() => void server.kill());
  const [said] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const [url] = /http:\S+/.exec(`${said}`) ?? [];
  if (!url) throw new Error('The example did not start: has `npm ci` run in examples/form?');

  async function openForm() {
    const { page, faults } = await open(url as string);
    const field = (label: string) => page.getByLabel(label, { exact: true });
    await field('Title').waitFor();
    return {
      page,
      faults,
      field,
      cover: () => field('The book').textContent(),
      /** The issue of each invalid input, by label, as a screen reader finds them. */
      issues: () =>
        page.$$eval('input[aria-invalid=true]', (inputs: HTMLInputElement[]) =>
          Object.fromEntries(
            inputs.map((input) => [
              input.labels?.[0]?.textContent,
              document.getElementById(input.getAttribute('aria-describedby') ?? '')?.textContent,
            ]),
          ),
        ),
    };
  }

  test('shows each issue at its field, while good edits reach the book', async () => {
    const { page, faults, field, cover, issues } = await openForm();
    await field('Price').fill('120');
    await field('ISBN').fill('441013597');
    await field('Title').fill('Dune Messiah');
    await field('Sale price').fill('9.5');
    expect(await issues()).toEqual({
      ISBN: 'expected nine digits, then a digit or X',
      Price: 'expected at most 100, got 120',
    });
    expect(await cover()).toMatch(/Dune Messiah.*ISBN 0441013597€12.00 €9.50$/);
    expect(await page.locator('.changes li').allTextContents()).toEqual([
      'salePrice nothing → 9.5',
      'title "Dune" → "Dune Messiah"',
    ]);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

    await field('Price').fill('twelve');
    await field('ISBN').fill('0441172717');
    expect(await issues()).toEqual({ Price: 'expected a number, got "twelve"' });
    expect(faults).toEqual([]);
  });

  test('lets a rule between two fields be mended at either', async () => {
    const { field, cover, issues } = await openForm();
    await field('Sale price').fill('15');
    expect(await issues()).toEqual({ 'Sale price': 'expected less than the price, 12' });
    await field('Price').fill('20');
    expect([await issues(), await cover()]).toEqual([{}, expect.stringMatching(/€20.00 €15.00$/)]);
    await field('Price').fill('10');
    expect(await issues()).toEqual({ 'Sale price': 'expected less than the price, 10' });
    await field('Sale price').fill('');
    expect([await issues(), await cover()]).toEqual([{}, expect.stringMatching(/597 €10.00$/)]);
  });

  test('adds and removes tags, and shows markup as text', async () => {
    const { page, faults, field, cover, issues } = await openForm();
    await field('Tags').fill(' classic ');
    await field('Tags').press('Enter');
    expect(await issues()).toEqual({ Tags: expect.stringContaining('not yet in the list') });
    await field('Tags').fill('<img src=x>');
    await field('Tags').press('Enter');
    await field('Remove classic').click();
    expect(await cover()).toMatch(/^science fiction · <img src=x>Dune/);
    expect([await issues(), await page.locator('img').count(), faults]).toEqual([{}, 0, []]);
  });
});
