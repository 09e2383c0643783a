import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import * as a from 'attrium';
import { Item, times } from './item.js';

const USAGE = `npx tsx examples/stac/main.ts [FILE] [--title TEXT] [--geometry GEOJSON] [--property KEY=JSON]... [--out FILE] [--assume-utc]`;

/** An Item from a producer that leaves the zone out of its times. */
class UtcItem extends Item.extend(times(true)) {}

/** Sets a property that the model does not declare, from text such as `gsd=0.5`. */
function setProperty(item: Item, setting: string): void {
  const [, key, json] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
  if (!key || !json) throw new Error(`--property: expected KEY=JSON, got ${setting}`);
  a.kept(item, 'properties')[key] = JSON.parse(json);
}

function main(): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      title: { type: 'string', default: 'Reviewed' },
      geometry: { type: 'string' },
      property: { type: 'string', multiple: true, default: [] },
      out: { type: 'string' },
      'assume-utc': { type: 'boolean' },
    },
  });
  if (positionals.length > 1) throw new Error('expected one file');
  const file = positionals[0] ?? new URL('item.json', import.meta.url);
  const item = (values['assume-utc'] ? UtcItem : Item).parseJson(readFileSync(file));

  a.watch(item, (changes) => {
    console.error(`${item.id}: changed ${changes.map(({ path }) => path.join('.')).join(', ')}`);
  });
  a.transaction(() => {
    item.title = values.title;
    if (values.geometry) item.geometry = JSON.parse(values.geometry);
    for (const setting of values.property) setProperty(item, setting);
  });

  const text = `${JSON.stringify(item, null, 2)}\n`;
  if (values.out) writeFileSync(values.out, text);
  else process.stdout.write(text);
}

try {
  main();
} catch (error) {
  const usage = error instanceof a.ValidationError ? '' : `\nUsage: ${USAGE}`;
  console.error(`${(error as Error).message}${usage}`);
  process.exitCode = 1;
}
