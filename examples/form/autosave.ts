// Sends the difference from what the server has: after each change, and once a second even if there is
// none. If the server has a newer version, as it has when the page opens, it answers with that.

import * as a from 'attrium';
import { Invoice } from './invoice.js';
import { draft, invoice, merge, page } from './state.js';

export function autosave(url: string): void {
  const tab = crypto.randomUUID();
  let saved = new Invoice();
  let version = 0;
  /** What is on its way. It is sent again until there is an answer. */
  let sent: Invoice | undefined;
  let isBusy = false;

  async function exchange(): Promise<void> {
    sent ??= a.copy(invoice);
    const response = await fetch(`${url}?tab=${tab}`, {
      method: 'PATCH',
      headers: { 'content-type': 'application/json-patch+json', 'if-match': `"${version}"` },
      body: JSON.stringify(a.diff(saved, sent)),
      signal: AbortSignal.timeout(10_000),
    });
    if (![200, 412, 422].includes(response.status)) throw new Error(response.statusText);
    const body = await response.json();
    // The patch may also have arrived before, when its answer was lost.
    if (response.ok || body.versionByTab?.[tab] > version) saved = sent;
    sent = undefined;
    if (response.status === 422) {
      draft.show(body);
      page.status = 'unsaved';
      return;
    }
    if (response.status === 412) {
      const newer = Invoice.parse(body);
      merge(saved, newer);
      saved = newer;
    }
    version = body.version;
    if (a.equals(saved, invoice)) page.status = 'saved';
    else await exchange();
  }

  async function sync(): Promise<void> {
    if (isBusy) return;
    isBusy = true;
    await exchange().catch(() => (page.status = 'offline'));
    isBusy = false;
  }

  a.watch(invoice, () => {
    page.status = 'saving';
    void sync();
  });
  setInterval(sync, 1000);
  void sync();
}
