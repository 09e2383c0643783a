import { spawn } from 'node:child_process';
import { randomUUID, scryptSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const postgres = process.env.ATTRIUM_TEST_POSTGRES;
const password = 'correct horse battery';
const tea = { product: 'Tea', quantity: 3, unit_price: '0.10' };
const pot = { product: 'Pot', quantity: 1, unit_price: '19.90' };

/** Runs what `npm run service` runs, on a free port. `url` is missing if it ends without listening. */
async function start(settings) {
  const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const args = ['--import', ...scripts.service.split(' ')];
  const child = spawn(process.execPath, args, { cwd: root, env: { PORT: '0', ...settings } });
  const service = { log: '', ended: once(child, 'close'), stop: () => child.kill() };
  child.stderr.on('data', (text) => (service.log += text));
  const [line] = await Promise.race([once(child.stdout, 'data'), service.ended]);
  return Object.assign(service, { url: /http:\S+/.exec(line)?.[0] });
}

/** Each makes an empty database, and gives the settings that lead to it. */
const databases = {
  async SQLite() {
    const folder = mkdtempSync(join(tmpdir(), 'attrium-service-'));
    const settings = { SQLITE_FILE: join(folder, 'service.sqlite') };
    const database = new Sqlite(settings.SQLITE_FILE);
    const remove = () => database.close() && rmSync(folder, { recursive: true });
    return { settings, query: async (sql) => database.prepare(sql).all(), remove };
  },
  async PostgreSQL() {
    const schema = `service_${randomUUID().replaceAll('-', '')}`;
    const url = new URL(postgres);
    url.searchParams.set('options', `-c search_path=${schema}`);
    const pool = new pg.Pool({ connectionString: url.href });
    const query = async (sql) => (await pool.query(sql)).rows;
    await query(`CREATE SCHEMA ${schema}`);
    const remove = () => query(`DROP SCHEMA ${schema} CASCADE`).then(() => pool.end());
    return { settings: { DATABASE_URL: url.href }, query, remove };
  },
};

for (const [name, create] of Object.entries(databases)) {
  describe.skipIf(name === 'PostgreSQL' && !postgres)(`on ${name}`, () => {
    let database, service, document;
    const ajv = addFormats(new Ajv2020({ strict: false }));
    const launch = async () => {
      service = await start({ ...database.settings, MAX_BODY_BYTES: '2000' });
      expect(service.url, service.log).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    };

    beforeAll(async () => {
      database = await create();
      await launch();
      document = await (await fetch(`${service.url}/openapi.json`)).json();
      ajv.addSchema({ components: document.components }, 'api');
    });
    afterAll(async () => {
      service?.stop();
      await service?.ended;
      await database?.remove();
    });

    const fits = ({ schema }, value) => ajv.validate({ $ref: `api${schema.$ref}` }, value);

    /** Sends a request, and holds the response, and a body that was accepted, to the document. */
    async function send(method, path, data) {
      const route = path.replace(/\?.*/, '').replace(/(?<=\w\/).+/, '{id}');
      const { requestBody, responses } = document.paths[route][method.toLowerCase()];
      const [type, accepted] = Object.entries(requestBody?.content ?? {})[0] ?? [];
      const isRaw = typeof data === 'string' || data instanceof ReadableStream;
      const response = await fetch(service.url + path, {
        method,
        headers: type && { 'content-type': type },
        body: isRaw ? data : JSON.stringify(data),
        duplex: 'half',
      });
      const { status, headers } = response;
      const text = await response.text();
      const body = JSON.parse(text);
      const promised = responses[status]?.content[headers.get('content-type')];
      expect(promised, `${status} is not in the document: ${text}`).toBeDefined();
      expect(fits(promised, body), ajv.errorsText()).toBe(true);
      if (response.ok && accepted) expect(fits(accepted, data), ajv.errorsText()).toBe(true);
      expect(text).not.toMatch(/scrypt|horse/);
      return { status, body };
    }

    const refused = (fields) => ({ status: 422, body: { message: 'Invalid request', fields } });
    const at = (...names) =>
      refused(Object.fromEntries(names.map((one) => [one, expect.any(Array)])));
    const signUp = (values) => {
      const email = `${randomUUID()}@example.com`;
      return send('POST', '/customers', { email, full_name: 'Tea Shop', password, ...values });
    };
    async function order(customer_id) {
      customer_id ??= (await signUp()).body.id;
      const { status, body } = await send('POST', '/orders', { customer_id, lines: [tea, pot] });
      expect(status).toBe(201);
      return [`/orders/${body.id}`, body];
    }

    test('the document is valid OpenAPI, and its schemas can refuse', async () => {
      expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
      const { body } = await signUp();
      const customer = { schema: { $ref: '#/components/schemas/Customer' } };
      expect(fits(customer, { ...body, password_hash: 'x' })).toBe(false);
      expect(fits(customer, { ...body, id: undefined })).toBe(false);
    });

    test('a customer is stored with a hash of the password, which no response has', async () => {
      const { status, body } = await signUp({ email: 'Shop@Example.com' });
      expect([status, body.email]).toEqual([201, 'shop@example.com']);
      expect(Object.keys(body)).toEqual(['id', 'email', 'full_name', 'created_at']);
      expect(await send('GET', `/customers/${body.id}`)).toEqual({ status: 200, body });

      const [row] = await database.query(`SELECT * FROM customers WHERE id = '${body.id}'`);
      const [, N, r, p, salt, key] = row.password_hash.split('$');
      expect(scryptSync(password, salt, 32, { N: +N, r: +r, p: +p }).toString('base64')).toBe(key);
    });

    test('of two who sign up with one email, one is told so at that field', async () => {
      const both = ['twice@example.com', 'TWICE@example.com'].map((email) => signUp({ email }));
      const failed = (await Promise.all(both)).filter(({ status }) => status !== 201);
      expect(failed).toEqual([refused({ email: ['is already in use'] })]);
    });

    test('each bad value is named by its key in JSON', async () => {
      const bad = { email: 5, full_name: ' ', password: 'horse', password_hash: 'x' };
      expect(await signUp(bad)).toEqual(at(...Object.keys(bad)));
      expect(await signUp({ full_name: 'a\0b' })).toEqual(at('full_name'));

      const customer_id = randomUUID();
      const lines = [tea, { ...pot, unit_price: '1.999' }];
      expect(await send('POST', '/orders', { customer_id, lines, status: 'paid' })).toEqual(
        at('lines[1].unit_price', 'status'),
      );
      expect(await send('POST', '/orders', { customer_id, lines: [tea] })).toEqual(
        refused({ customer_id: ['is not a customer'] }),
      );
      expect(await send('POST', '/orders', [])).toEqual(at(''));
    });

    test('an order has its lines and an exact total, also after a restart', async () => {
      const [path, body] = await order();
      expect(body).toMatchObject({ status: 'open', lines: [tea, pot], total: '20.20', version: 0 });
      service.stop();
      expect(await service.ended).toEqual([0, null]);
      await launch();
      expect(await send('GET', path)).toEqual({ status: 200, body });
    });

    test('a patch changes what it names, and null clears', async () => {
      const [path, before] = await order();
      const patch = { lines: [tea], tracking_code: 'T1' };
      const body = { ...before, ...patch, total: '0.30', version: 1 };
      expect(await send('PATCH', path, patch)).toEqual({ status: 200, body });
      expect(await send('GET', path)).toEqual({ status: 200, body });
      expect((await send('PATCH', path, { tracking_code: null })).body.tracking_code).toBe(null);
    });

    test('a refused patch changes nothing', async () => {
      const [path, body] = await order();
      expect(await send('PATCH', path, { status: 'shipped', lines: [tea] })).toEqual(
        refused({ tracking_code: ['is needed to ship'] }),
      );
      const closed = { customer_id: randomUUID(), total: '0.00', lines: [] };
      expect(await send('PATCH', path, closed)).toEqual(at(...Object.keys(closed)));
      expect(await send('GET', path)).toEqual({ status: 200, body });
    });

    test('of patches to one version, one wins and the others get 409', async () => {
      const [path] = await order();
      const patches = ['A', 'B', 'C'].map((tracking_code) => ({ tracking_code, version: 0 }));
      const answers = await Promise.all(patches.map((patch) => send('PATCH', path, patch)));
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
      for (const stale of [{ version: 0, lines: [pot] }, { version: 0 }, { version: 7 }]) {
        expect((await send('PATCH', path, stale)).status).toBe(409);
      }
      expect(answers).toContainEqual(await send('GET', path));
    });

    test('the list is filtered and paged, newest first', async () => {
      await order();
      const { id } = (await signUp()).body;
      const made = [];
      for (let count = 0; count < 3; count++) made.push(await order(id));
      const paid = (await send('PATCH', made[1][0], { status: 'paid' })).body;
      const list = async (query) => (await send('GET', `/orders?${query}`)).body;

      const { items } = await list(`customer_id=${id}`);
      const times = made.map(([, { created_at }]) => created_at);
      expect(items.map(({ created_at }) => created_at)).toEqual(times.reverse());
      expect(await list(`customer_id=${id}&limit=1&offset=2`)).toEqual({
        items: [items[2]],
        count: 3,
      });
      expect(await list(`customer_id=${id}&status=paid`)).toEqual({ items: [paid], count: 1 });
      expect((await list('')).count).toBeGreaterThan(3);
      expect(await send('GET', '/orders?limit=500&status=lost&sort=id')).toEqual(
        at('limit', 'status', 'sort'),
      );
    });

    test('what is not there is 404', async () => {
      for (const id of [randomUUID(), 'seven', '%00']) {
        expect((await send('GET', `/customers/${id}`)).status).toBe(404);
        expect((await send('GET', `/orders/${id}`)).status).toBe(404);
        expect((await send('PATCH', `/orders/${id}`, {})).status).toBe(404);
      }
      const response = await fetch(`${service.url}/products`);
      expect([response.status, await response.json()]).toEqual([404, { message: 'No such route' }]);
    });

    test('a body that is no JSON is 400, and one past the limit 413, in chunks too', async () => {
      expect((await send('POST', '/orders', '{"lines":')).status).toBe(400);
      const large = JSON.stringify({ lines: Array(50).fill(tea) });
      expect((await send('POST', '/orders', large)).status).toBe(413);
      expect((await send('POST', '/orders', new Blob([large]).stream())).status).toBe(413);
    });

    test('a bad row is 500, and its cause is in the log alone', async () => {
      const [path, { id }] = await order();
      await database.query(`UPDATE orders SET status = 'shipped' WHERE id = '${id}' RETURNING id`);
      expect(await send('GET', path)).toEqual({ status: 500, body: { message: 'Internal error' } });
      await expect.poll(() => service.log).toContain('is needed to ship');
      await database.query(`DELETE FROM orders WHERE id = '${id}' RETURNING id`);
    });
  });
}

test('bad settings stop the start, and are named without the password', async () => {
  const { ended, log } = await start({
    PORT: 'eighty',
    DATABASE_URL: 'mysql://me:horse@127.0.0.1',
  });
  expect(await ended).toEqual([1, null]);
  expect(log).toMatch(/^Settings.PORT: .*\nSettings.DATABASE_URL: /);
  expect(log).not.toContain('horse');
});
