import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { crowded } from '../crowd.js';
import { buildUrl, root } from '../harness/build.js';
import { timePerCall } from '../harness/samplers.js';

const data = resolve(process.env.ATTRIUM_TEST_DATA ?? join(root, '../shared/data'));
const folders = ['stac-spec', 'stac-wild'].map((name) => join(data, name));

/** An open ring, and a time without a zone. */
const FAULTY = ['spacenet-roads.json', 'rcm-no-timezone.json'];

function readItems() {
  const files = folders
    .flatMap((folder) => readdirSync(folder).map((name) => ({ name, path: join(folder, name) })))
    .filter(({ name }) => name.endsWith('.json'))
    .map(({ name, path }) => ({ name, item: JSON.parse(readFileSync(path, 'utf8')) }))
    .filter(({ item }) => item.type === 'Feature');
  const good = files.filter(({ name }) => !FAULTY.includes(name)).map(({ item }) => item);
  const [first] = good;
  const bad = [
    ...files.filter(({ name }) => FAULTY.includes(name)).map(({ item }) => item),
    { ...first, id: '' },
    { ...first, bbox: [1, 2, 3] },
    { ...first, links: [{ rel: 'self' }] },
    { ...first, assets: { image: { href: 7 } } },
    { ...first, properties: { datetime: null } },
    { ...first, properties: { datetime: '2021-02-30T00:00:00Z' } },
  ];
  return { good, bad };
}

/** The example's model, on the build under test. */
async function importExample() {
  const { transform } = await import('esbuild');
  const source = readFileSync(join(root, 'examples/stac/item.ts'), 'utf8').replaceAll(
    /from 'attrium\/?(\w*)'/g,
    (_, entry) => `from ${JSON.stringify(buildUrl(entry))}`,
  );
  const { code } = await transform(source, { loader: 'ts' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

async function withZod(library, prepare) {
  const { z } = await crowded(library);
  const Item = prepare(z, (await import('../stac-zod.js')).Item);
  return { Item, writeBack: (item) => z.encode(Item, item) };
}

const LOADERS = {
  async attrium() {
    await crowded('attrium');
    return { ...(await importExample()), writeBack: (item) => item.toJSON() };
  },
  Zod: () => withZod('zod', (_, schema) => schema),
  'Zod compiled': () => withZod('zod-compiled', (z, schema) => z.compile(schema, { strict: true })),
};

/** `plan` gives the inputs and the step to time on each. */
function measure(name, title, note, plan) {
  const subject = (load) => async () => {
    const { Item, writeBack } = await load();
    const { good, bad } = readItems();
    for (const item of good) assert.deepEqual(writeBack(Item.parse(item)), item);
    for (const item of bad) assert.throws(() => Item.parse(item));
    const [inputs, step] = plan({ Item, writeBack, good });
    // A sample must span several garbage collections, or it shows only whether it met one.
    return timePerCall(() => inputs.map(step), inputs.length, 200);
  };
  return {
    name,
    title: `${title}, mean of the public STAC Items`,
    unit: 'ns',
    note,
    skip: !folders.every(existsSync) && 'no STAC Items; set ATTRIUM_TEST_DATA to the test data.',
    subjects: Object.fromEntries(
      Object.entries(LOADERS).map(([key, load]) => [key, subject(load)]),
    ),
    targets: [{ subject: 'attrium', against: ['Zod'], atMost: 1, aim: true }],
  };
}

export default [
  measure(
    'stac-parse',
    '`parse`',
    'Zod passes on what the schema does not name by reference; attrium shares nothing with its input.',
    ({ Item, good }) => [good, (item) => Item.parse(item)],
  ),
  measure(
    'stac-write-back',
    'Writing back',
    '`toJSON` makes a deep copy. `z.encode` checks again, and shares what the schema does not name.',
    ({ Item, writeBack, good }) => [good.map((item) => Item.parse(item)), writeBack],
  ),
  measure(
    'stac-round-trip',
    'From JSON text to a checked value and back to text',
    'With `JSON.parse` and `JSON.stringify`. Zod needs no `z.encode` here.',
    ({ Item, good }) => [
      good.map((item) => JSON.stringify(item)),
      (text) => JSON.stringify(Item.parse(JSON.parse(text))),
    ],
  ),
];
