import { createServer } from 'node:http';
import { basename, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: ['index.html', 'style.css', 'main.tsx'],
  loader: { '.html': 'copy' },
  bundle: true,
  format: 'esm',
  outdir: 'dist',
  write: false,
});
const files = new Map(outputFiles.map((file) => [`/${basename(file.path)}`, file]));
files.set('/', files.get('/index.html'));

const server = createServer((request, response) => {
  const [path] = request.url.split('?');
  const file = files.get(path);
  if (!file) return response.writeHead(path === '/favicon.ico' ? 204 : 404).end();
  response.writeHead(200, {
    'content-type': `${TYPES[extname(file.path)]}; charset=utf-8`,
    'content-security-policy': "default-src 'self'",
  });
  response.end(file.contents);
});

server.on('error', (error) => {
  console.error(`${error.message}. Set PORT to use another port.`);
  process.exitCode = 1;
});
server.listen(Number(process.env.PORT ?? 5180), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}`);
});
