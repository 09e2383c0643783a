import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as a from 'attrium';
import { describe, expect, onTestFinished, test } from 'vitest';
import { dataPath, hasData } from '../../test/support/data.js';
import { errorOf } from '../../test/support/refusal.js';
import { Item, times } from './item.js';

const read = (file: string) => JSON.parse(readFileSync(file, 'utf8'));
const SAMPLE = 'examples/stac/item.json';

function run(...args: string[]) {
  const command = ['--import', 'tsx', 'examples/stac/main.ts', ...args];
  return spawnSync(process.execPath, command, { encoding: 'utf8' });
}

test('an Item needs a datetime, or a start and an end in that order', () => {
  const item = Item.parse(read(SAMPLE));
  expect(() => (item.datetime = null)).toThrow('a datetime, or a start and an end');
  a.assign(item, { datetime: null, start: '2024-05-01T00:00:00Z', end: '2024-06-01T00:00:00Z' });
  expect(() => (item.end = new Date(0))).toThrow('a start no later than the end');
  expect(item.toJSON().properties).toMatchObject({
    datetime: null,
    end_datetime: '2024-06-01T00:00:00Z',
  });
});

test('the program loads a file, changes it and writes it back', () => {
  const folder = mkdtempSync(join(tmpdir(), 'stac-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, out] = [join(folder, 'in.json'), join(folder, 'out.json')];
  writeFileSync(file, `\uFEFF${readFileSync(SAMPLE, 'utf8')}`, 'utf16le');
  const geometry = { type: 'Point', coordinates: [1, 2] };
  const { status, stderr } = run(
    file,
    '--title',
    'New',
    '--geometry',
    JSON.stringify(geometry),
    '--out',
    out,
  );
  expect([status, stderr]).toEqual([0, 'reef-survey-0042: changed title, geometry, bbox\n']);
  const before = read(SAMPLE);
  expect(read(out)).toEqual({
    ...before,
    geometry,
    bbox: [1, 2, 1, 2],
    properties: { ...before.properties, title: 'New' },
  });
});

test('the program sets a property that the model does not declare, and no other', () => {
  const { stdout, stderr } = run('--property', 'survey:divers=["A","B"]');
  expect(stderr).toBe('reef-survey-0042: changed title, properties.survey:divers\n');
  expect(JSON.parse(stdout).properties['survey:divers']).toEqual(['A', 'B']);
  expect(run('--property', 'eo:cloud_cover=200').stderr).toContain('write cloudCover');
});

test('the program says why it refuses a file', () => {
  const { status, stdout, stderr } = run('package.json');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('Item.properties.datetime: required, but missing');
});

describe.skipIf(!hasData)('published Items', () => {
  const itemsIn = (folder: string) =>
    readdirSync(dataPath(folder), { recursive: true })
      .filter((file) => file.endsWith('.json'))
      .map((file) => [file.slice(0, -5), read(dataPath(folder, file))])
      .filter(([, data]) => data.type === 'Feature');
  const all = () => new Map([...itemsIn('stac-spec'), ...itemsIn('stac-wild')]);
  const good = () =>
    [...all()].filter(([name]) => !['spacenet-roads', 'rcm-no-timezone'].includes(name));

  test('come back as the same JSON, whatever was read', () => {
    expect(good()).toHaveLength(43);
    for (const [name, data] of good()) {
      const item = Item.parse(data);
      a.snapshot(item);
      expect(item.toJSON(), name).toStrictEqual(data);
      expect(JSON.stringify(item), name).toBe(JSON.stringify(data));
    }
  });

  test('change only in the place that is assigned', () => {
    for (const [name, data] of good()) {
      const item = Item.parse(data);
      item.cloudCover = data.properties['eo:cloud_cover'] = 42;
      for (const key of Object.keys(data.assets).slice(0, 1)) {
        item.assets[key].title = data.assets[key].title = 'Changed';
      }
      expect(JSON.stringify(item), name).toBe(JSON.stringify(data));
    }
  });

  test('an open ring is refused', () => {
    expect(errorOf(() => Item.parse(all().get('spacenet-roads'))).message).toMatch(
      /^Item.geometry.coordinates\[0\]: expected a closed ring[^\n]*$/,
    );
  });

  test('times without a zone need assumeUtc', () => {
    const data = all().get('rcm-no-timezone');
    const { issues } = errorOf(() => Item.parse(data));
    expect(issues.map(({ message }) => message.includes('assumeUtc'))).toEqual([true, true, true]);
    expect(Item.extend(times(true)).parse(data).toJSON()).toStrictEqual(data);
  });

  test("a shape cut at the antimeridian gets its producer's bbox", () => {
    const data = all().get('sentinel2-l1c-antimeridian');
    const item = Item.parse(read(SAMPLE));
    item.geometry = data;
    expect(item.bbox).toEqual(data.bbox.map((edge) => expect.closeTo(edge, 9)));
  });
});
