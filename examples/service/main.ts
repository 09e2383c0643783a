import { serve } from '@hono/node-server';
import { createApp } from './app.js';
import { Settings } from './settings.js';
import { openStore } from './store.js';

const { data: settings, error } = Settings.safeParseText(process.env);
if (!settings) {
  console.error(error.message);
  process.exit(1);
}

const store = await openStore(settings);
const { fetch } = createApp(store, settings);
const server = serve({ fetch, hostname: settings.listenHost, port: settings.port }, (bound) => {
  console.log(`Listening on http://${bound.address}:${bound.port}`);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => server.close(() => store.db.destroy()));
}
