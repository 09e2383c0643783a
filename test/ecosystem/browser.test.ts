import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from './chromium.js';

const here = fileURLToPath(new URL('.', import.meta.url));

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
