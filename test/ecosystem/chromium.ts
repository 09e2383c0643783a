import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type BrowserContextOptions, chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';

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
export async function open(url: string, options?: BrowserContextOptions) {
  const page = await browser.newPage({ viewport: { width: 1040, height: 680 }, ...options });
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
