// Sends the difference from what the server has. If another tab came first, the server answers with
// its invoice, and that is merged. One request runs at a time, so a change is never sent twice.

import * as a from 'attrium';
import { Invoice } from './invoice.js';
import { merge } from './merge.js';
import { draft, invoice, page } from './state.js';

export function autosave(url: string): void {
  let saved = new Invoice();
  let version = 0;
  let queue = Promise.resolve();
  let isQueued = false;

  async function exchange(): Promise<void> {
    isQueued = false;
    const sent = a.copy(invoice);
    const response = await fetch(url, {
      method: 'PATCH',
      headers: { 'content-type': 'application/json-patch+json', 'if-match': `"${version}"` },
      body: JSON.stringify(a.diff(saved, sent)),
      signal: AbortSignal.timeout(10_000),
    });
    const body = await response.json();
    if (response.status === 422) {
      draft.show(body);
      page.status = 'unsaved';
      return;
    }
    if (!response.ok && response.status !== 412) throw new Error(response.statusText);
    const stored = response.ok ? sent : Invoice.parse(body);
    if (!response.ok) merge(saved, stored);
    [saved, version] = [stored, body.version];
    if (!isQueued) page.status = 'saved';
  }

  function sync(): void {
    if (isQueued) return;
    isQueued = true;
    queue = queue.then(exchange).catch(() => {
      page.status = a.equals(saved, invoice) ? 'saved' : 'offline';
      setTimeout(sync, 2000);
    });
  }

  a.watch(invoice, () => {
    page.status = 'saving';
    sync();
  });
  // The server speaks once on connecting, and then after each save.
  new EventSource(`${url}/events`).onmessage = sync;
}
