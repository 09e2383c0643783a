import { fileURLToPath } from 'node:url';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import * as a from 'attrium';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { data, point, Site } from './site.js';

test.each(['draft-2020-12', 'draft-07'] as const)('add-ons describe themselves in %s', (target) => {
  const settings = { strictTuples: false, allowUnionTypes: true };
  const ajv = addFormats.default(target === 'draft-07' ? new Ajv(settings) : new Ajv2020(settings));
  const takes = ajv.compile(a.toJsonSchema(Site, { target }));
  const gives = ajv.compile(a.toJsonSchema(Site, { target, io: 'output' }));
  const nested = { ...data, parent: data };
  const written = Site.parse(nested).toJSON();
  expect([takes(nested), takes(written), gives(written)]).toEqual([true, true, true]);
  expect(JSON.stringify([takes.schema, gives.schema])).not.toContain('swordfish');

  const shape = { type: 'GeometryCollection', geometries: [{ ...point, coordinates: [1] }] };
  for (const fault of [{ shape }, { box: [1] }, { day: 1 }, { every: 'soon' }, { token: 'x' }]) {
    const bad = { ...data, parent: { ...data, ...fault } };
    expect([takes(bad), Site.safeParse(bad).success], JSON.stringify(fault)).toEqual([
      false,
      false,
    ]);
  }
});

test.each(['input', 'output'] as const)(
  'the %s schema stands in an OpenAPI 3.0 document',
  async (io) => {
    const { components, ...schema } = a.toJsonSchema(Site, { target: 'openapi-3.0', io });
    const content = { 'application/json': { schema } };
    const result = await new Validator().validate({
      openapi: '3.0.3',
      info: { title: 'Sites', version: '1' },
      paths: { '/site': { get: { responses: { 200: { description: 'A site', content } } } } },
      components,
    });
    expect(result).toEqual({ valid: true });
  },
);

test('none of it is in the bundle of a program that does not ask for it', async () => {
  const here = fileURLToPath(new URL('.', import.meta.url));
  async function bundled(use: string) {
    const { metafile } = await build({
      stdin: { contents: `import * as a from 'attrium'; console.log(${use})`, resolveDir: here },
      alias: { attrium: '../../src/index.ts' },
      ...{ absWorkingDir: here, bundle: true, write: false, metafile: true },
    });
    const inputs = Object.values(metafile?.outputs ?? {}).flatMap((one) => Object.keys(one.inputs));
    return inputs.filter((path) => path.includes('src/schema/'));
  }
  expect(await bundled('a.model({ title: a.string() })')).toEqual([]);
  expect(await bundled('a.toJsonSchema(a.string())')).not.toEqual([]);
});
