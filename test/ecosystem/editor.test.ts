// examples/form in Chromium. SCREENSHOT=FILE takes the picture for the README.

import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContextOptions } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { open } from './chromium.js';

const folder = mkdtempSync(join(tmpdir(), 'attrium-editor-'));

async function start(port = '0') {
  const child = spawn(process.execPath, ['--import', 'tsx', 'examples/form/main.ts'], {
    cwd: join(import.meta.dirname, '../..'),
    env: { ...process.env, PORT: port, SQLITE_FILE: join(folder, 'test.sqlite') },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [said] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const [origin] = /http:\S+/.exec(`${said}`) ?? [];
  if (!origin) throw new Error('The example did not start');
  return { origin, stop: () => child.kill() && once(child, 'exit') };
}

let server = await start();
afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

const soon = <Value>(read: () => Value) => expect.poll(read, { timeout: 20_000 });

const patch = (url: string, version: number, body: unknown) =>
  fetch(url.replace('/invoices', '/api/invoices'), {
    method: 'PATCH',
    headers: { 'if-match': `"${version}"` },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });

/** The lines that the server has. */
async function stored(url: string) {
  const { lines } = await (await patch(url, -1, [])).json();
  return lines.map((line: Record<string, string>) => `${line.item} ${line.count} ${line.price}`);
}

async function openTab(url = server.origin, options?: BrowserContextOptions) {
  const { page, faults } = await open(url, options);
  page.on('dialog', (dialog) => dialog.accept());
  const field = (label: string, row = 0) => page.getByLabel(label, { exact: true }).nth(row);
  await field('Customer').waitFor();
  const status = () => page.locator('footer [role=status]').textContent();
  return {
    page,
    faults,
    field,
    status,
    saved: () => soon(status).toBe('Saved'),
    click: (name: string, row = 0) => page.getByRole('button', { name }).nth(row).click(),
    total: () => page.locator('.sum output').textContent(),
    lines: () =>
      page.$$eval('.line', (rows) =>
        rows.map((row) =>
          Array.from(row.querySelectorAll('input'), ({ value }) => value).join(' '),
        ),
      ),
    /** The message of each invalid input, as a screen reader finds it. */
    messages: () =>
      page.$$eval('input[aria-invalid=true]', (inputs: HTMLInputElement[]) =>
        inputs.map((input) => {
          const message = document.getElementById(input.getAttribute('aria-describedby') ?? '');
          return `${input.closest('fieldset')?.ariaLabel} ${input.labels?.[0]?.textContent}: ${message?.textContent}`;
        }),
      ),
    /** Presses keys. Each text between them is typed letter by letter, over what the input has. */
    async keys(...all: string[]) {
      for (const key of all) {
        if (/^(Tab|Enter|Escape|(Control|Shift)\+.+)$/.test(key)) await page.keyboard.press(key);
        else await page.keyboard.type(key);
      }
    },
  };
}

/** A tab on a saved invoice with three lines. */
async function withLines(options?: BrowserContextOptions) {
  const url = `${server.origin}/invoices/${randomUUID()}`;
  const lines = [
    { item: 'Desk', count: 1, price: '420.00' },
    { item: 'Chair', count: 2, price: '149.50' },
    { item: 'Lamp', count: 1, price: '35.00' },
  ];
  await patch(url, 0, [
    { op: 'add', path: '/customer', value: 'Example Ltd' },
    { op: 'add', path: '/due', value: '2031-03-04' },
    { op: 'replace', path: '/lines', value: lines },
  ]);
  const tab = await openTab(url, options);
  await soon(tab.total).toBe('754.00');
  return { ...tab, url };
}

/** Two tabs on one invoice. The second cannot reach the server until `reconnect`. */
async function twoTabs() {
  const first = await withLines();
  const second = await openTab(first.url);
  await soon(second.total).toBe('754.00');
  await second.saved();
  await second.page.route('**/api/**', (route) => route.abort());
  return { first, second, reconnect: () => second.page.unrouteAll() };
}

test('a new invoice is empty, and is filled by keyboard alone', async () => {
  const { page, faults, keys, lines, total, messages, saved } = await openTab();
  expect([await lines(), await total(), await messages()]).toEqual([[], '0.00', []]);
  await keys('Tab', 'Tab', 'Tab', '<img src=x>');
  while (!(await page.locator('#add:focus').count())) await keys('Tab');
  await keys('Enter', 'Tea', 'Tab', '3', 'Tab');
  expect(await messages()).toEqual([]);
  await keys('4.5', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter', 'Pot', 'Enter');
  expect(await messages()).toEqual(['Line 2 Price: Is required']);
  await keys('Tab', 'Tab', '20', 'Tab', 'Enter');
  expect([await lines(), await total()]).toEqual([['Pot 1 20.00', 'Tea 3 4.50'], '33.50']);
  await keys('Tab', 'Enter');
  await saved();
  expect(await stored(page.url())).toEqual(['Tea 3 4.50', 'Pot 1 20.00']);
  await keys('Tab', 'Enter');
  expect([await lines(), await page.locator('#add:focus').count()]).toEqual([['Tea 3 4.50'], 1]);
  expect([await page.locator('img').count(), faults]).toEqual([0, []]);
});

test('a line that would pass the limit is refused there, and no prefix of it is stored', async () => {
  const { url, page, field, keys, messages, total, status, click } = await withLines({
    viewport: { width: 660, height: 640 },
    deviceScaleFactor: 1.5,
  });
  await field('Count', 1).selectText();
  await keys('40', 'Enter');
  const refusal = 'This line would exceed the credit limit';
  expect(await messages()).toEqual([`Line 2 Count: ${refusal}`, `Line 2 Price: ${refusal}`]);
  expect([await total(), await status()]).toEqual(['6435.00', 'Not saved']);
  if (process.env.SCREENSHOT)
    await page.locator('form').screenshot({ path: process.env.SCREENSHOT });
  await field('Item', 2).fill('Light');
  expect(await messages()).toEqual([`Line 2 Count: ${refusal}`, `Line 2 Price: ${refusal}`]);
  expect(await stored(url)).toContain('Chair 2 149.50');
  await click('Cancel');
  expect([await messages(), await total(), await status()]).toEqual([[], '754.00', 'Saved']);
});

test('cancel, undo and redo have their keys, and the server follows', async () => {
  const { url, field, keys, lines, click, saved } = await withLines();
  await field('Item').fill('Table');
  await keys('Escape');
  await click('Remove', 2);
  await field('Price').fill('99');
  await keys('Control+z');
  expect(await lines()).toEqual(['Desk 1 420.00', 'Chair 2 149.50']);
  await keys('Control+z', 'Control+z');
  expect(await lines()).toEqual(['Desk 1 420.00', 'Chair 2 149.50', 'Lamp 1 35.00']);
  await keys('Control+Shift+z', 'Control+y');
  await saved();
  expect(await stored(url)).toEqual(['Desk 1 99.00', 'Chair 2 149.50']);
});

test('another language changes messages and the decimal mark, also of what is being typed', async () => {
  const { url, page, field, keys, lines, messages, total } = await withLines();
  await field('Count').fill('0');
  await field('Price', 2).fill('1.5');
  await field('Language').selectOption('de');
  expect(await lines()).toEqual(['Desk 0 420,00', 'Chair 2 149,50', 'Lamp 1 1,50']);
  expect(await messages()).toEqual(['Position 1 Menge: Muss mindestens 1 sein']);
  await field('Menge').fill('1');
  await field('Preis').fill('10,25');
  await keys('Enter');
  expect([await total(), await page.getAttribute('html', 'lang')]).toEqual(['310,75', 'de']);
  await soon(() => stored(url)).toEqual(['Desk 1 10.25', 'Chair 2 149.50', 'Lamp 1 1.50']);
});

test('a second tab sees a change, while its own typing follows the line', async () => {
  const first = await withLines();
  const second = await openTab(first.url);
  await second.field('Item', 2).fill('Floor la');
  await first.click('Remove', 0);
  await soon(second.lines).toEqual(['Chair 2 149.50', 'Floor la 1 35.00']);
  await first.click('Remove', 1);
  await soon(() => stored(first.url)).toEqual(['Chair 2 149.50']);
  await first.field('Count').fill('3');
  await first.keys('Enter');
  await soon(second.lines).toEqual(['Chair 3 149.50', 'Floor la 1 35.00']);
  await second.keys('mp', 'Enter');
  await soon(first.lines).toEqual(['Chair 3 149.50', 'Floor lamp 1 35.00']);
  await second.keys('Control+z');
  await soon(first.lines).toEqual(['Chair 3 149.50']);
});

test('changes from two tabs to different inputs are both stored', async () => {
  const { first, second, reconnect } = await twoTabs();
  await second.field('Price', 2).fill('40');
  await second.click('Remove', 0);
  await soon(second.status).toMatch('Offline');
  await first.field('Count', 2).fill('2');
  await first.click('Move up', 2);
  await first.saved();
  await reconnect();
  const both = ['Lamp 2 40.00', 'Chair 2 149.50'];
  for (const read of [first.lines, second.lines, () => stored(first.url)])
    await soon(read).toEqual(both);
});

test.each([
  ['Save', 'Sofa 1 420.00'],
  ['Cancel', 'Table 1 420.00'],
])('two changes to one input are both shown, until %s decides', async (button, result) => {
  const { first, second, reconnect } = await twoTabs();
  for (const [tab, item] of [
    [second, 'Sofa'],
    [first, 'Table'],
  ] as const) {
    await tab.field('Item').fill(item);
    await tab.keys('Enter');
  }
  await first.saved();
  await reconnect();
  await soon(second.messages).toEqual([expect.stringMatching(/^Line 1 Item: .*“Table”/)]);
  await second.field('Item').fill('Sofas');
  await second.field('Item').fill('Sofa');
  await second.field('Customer').focus();
  expect(await second.messages()).toHaveLength(1);
  expect([(await second.lines())[0], (await stored(first.url))[0]]).toEqual([
    'Sofa 1 420.00',
    'Table 1 420.00',
  ]);
  await second.click(button);
  for (const read of [first.lines, second.lines, () => stored(first.url)])
    await soon(read).toContain(result);
});

test('two changes that pass the limit together leave the later one in its input', async () => {
  const { first, second, reconnect } = await twoTabs();
  for (const [tab, row, count] of [
    [second, 1, '3'],
    [first, 2, '6'],
  ] as const) {
    await tab.field('Count', row).fill(count);
    await tab.keys('Enter');
  }
  await first.saved();
  await reconnect();
  await soon(second.messages).toContain('Line 2 Count: This line would exceed the credit limit');
  expect(await second.lines()).toEqual(['Desk 1 420.00', 'Chair 3 149.50', 'Lamp 6 35.00']);
  expect(await stored(first.url)).toEqual(['Desk 1 420.00', 'Chair 2 149.50', 'Lamp 6 35.00']);
});

test('a merge keeps a commit apart from typing, and redo brings cancelled typing back', async () => {
  const { first, second, reconnect } = await twoTabs();
  await second.field('Item').fill('Table');
  await second.field('Count', 2).fill('x');
  await first.click('Remove', 1);
  await first.saved();
  await reconnect();
  await soon(second.lines).toEqual(['Table 1 420.00', 'Lamp x 35.00']);
  await second.keys('Escape');
  await soon(first.lines).toEqual(['Table 1 420.00', 'Lamp 1 35.00']);
  await second.keys('Control+z');
  expect(await second.lines()).toEqual(['Desk 1 420.00', 'Lamp 1 35.00']);
  await second.keys('Control+y', 'Control+y');
  expect(await second.lines()).toEqual(['Table 1 420.00', 'Lamp x 35.00']);
});

test('a patch whose answer was lost does not come back over a later edit', async () => {
  const { url, page, field, keys, status, saved, lines } = await withLines();
  await saved();
  await page.route('**/api/**', (route) =>
    route
      .fetch()
      .then(() => route.abort())
      .catch(() => {}),
  );
  await field('Count', 2).fill('3');
  await keys('Enter');
  await soon(status).toMatch('Offline');
  await keys('Control+z');
  await page.unrouteAll();
  await saved();
  expect([await stored(url), await lines()].map((all) => all[2])).toEqual([
    'Lamp 1 35.00',
    'Lamp 1 35.00',
  ]);
});

test('a date that does not exist is refused, and does not clear the stored one', async () => {
  const { field, keys, messages, status } = await withLines();
  await field('Due').fill('2031-02-31');
  await keys('Enter');
  expect([(await messages()).length, await status()]).toEqual([1, 'Not saved']);
});

test('the server refuses what the page would, and what is no patch', async () => {
  const { url } = await withLines();
  for (const body of [
    [{ op: 'replace', path: '/lines/0/count', value: 3 }],
    [{ op: 'replace', path: '/lines/0/price', value: '-1' }],
    [{ op: 'replace', path: '/version', value: 0 }],
    '{',
  ])
    expect((await patch(url, 1, body)).status).toBe(422);
  expect(await stored(url)).toEqual(['Desk 1 420.00', 'Chair 2 149.50', 'Lamp 1 35.00']);
});

test('on a phone nothing is wider than the screen, in either language', async () => {
  const { page, field } = await withLines({
    viewport: { width: 340, height: 700 },
    isMobile: true,
  });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await field('Count').fill('9');
  expect(await width()).toBe(340);
  await field('Language').selectOption('de');
  expect(await width()).toBe(340);
});

test('what is typed while the server is down is stored once it is back', async () => {
  const { url, click, status, saved } = await withLines();
  await server.stop();
  await click('Remove', 0);
  await soon(status).toMatch('Offline');
  server = await start(new URL(url).port);
  await saved();
  expect(await stored(url)).toEqual(['Chair 2 149.50', 'Lamp 1 35.00']);
});
