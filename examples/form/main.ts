// Bundles the page, and serves it with the API on loopback.

import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { build } from 'esbuild';
import { Hono } from 'hono';
import { createApi } from './server.js';

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: ['index.html', 'style.css', 'page.tsx'],
  loader: { '.html': 'copy' },
  bundle: true,
  format: 'esm',
  outdir: 'dist',
  write: false,
});

const app = new Hono();
app.route('/api', await createApi(process.env.SQLITE_FILE ?? 'invoices.sqlite'));
app.get('/', (context) => context.redirect(`/invoices/${crypto.randomUUID()}`));
app.get('/favicon.ico', (context) => context.body(null, 204));

for (const [route, extension, type] of [
  ['/invoices/:id', '.html', 'text/html'],
  ['/style.css', '.css', 'text/css'],
  ['/page.js', '.js', 'text/javascript'],
] as const) {
  const text = outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
  const headers = {
    'content-type': `${type}; charset=utf-8`,
    'content-security-policy': "default-src 'self'",
  };
  app.get(route, (context) => context.body(text, 200, headers));
}

const port = Number(process.env.PORT ?? 5180);
serve({ fetch: app.fetch, hostname: '127.0.0.1', port }, (bound) => {
  console.log(`Open http://127.0.0.1:${bound.port}`);
}).on('error', (error) => {
  console.error(`${error.message}. Set PORT to use another port.`);
  process.exitCode = 1;
});
