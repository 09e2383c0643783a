import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import * as a from 'attrium';
import { Item, times } from './item.js';

const USAGE = `npx tsx examples/stac/main.ts [FILE] [--title TEXT] [--geometry GEOJSON] [--out FILE] [--assume-utc]`;

/** An Item from a producer that leaves the zone out of its times. */
class UtcItem extends Item.extend(times(true)) {}

function main(): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      title: { type: 'string', default: 'Reviewed' },
      geometry: { type: 'string' },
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
