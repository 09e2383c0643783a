import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { data, point, Site } from './site.js';

class Card extends a.model({
  method: a.oneOf(['visa', 'amex']),
  last4: a.string({ examples: ['0005'] }),
}) {}
class Transfer extends a.model({ method: a.oneOf(['sepa']), days: a.integer({ default: 2 }) }) {}
const payment = a.union([Card, Transfer]);

const Outline = z.object({
  heading: z.string(),
  get parts() {
    return z.array(Outline);
  },
});

class Lease extends a.model({
  site: Site,
  payments: a.list(payment),
  deposit: a.union([Card, Transfer], { nullable: true, default: null }),
  terms: Outline,
}) {}

const entries = {
  NewLease: { input: Lease },
  Lease: { output: Lease },
  Site: { output: Site },
  Payment: { output: payment },
  Terms: { output: Outline },
};

const request = {
  site: { ...data, parent: data },
  payments: [{ method: 'amex', last4: '0005' }, { method: 'sepa' }],
  terms: { heading: 'All', parts: [{ heading: 'One', parts: [] }] },
};

type Discriminator = { propertyName: string; mapping: Record<string, string> };

const body = (name: keyof typeof entries) => ({
  description: name,
  content: { 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } },
});

describe.each(['3.0', '3.1'] as const)('OpenAPI %s', (version) => {
  const components = a.toOpenApi(entries, { version });
  const post = { requestBody: body('NewLease'), responses: { 201: body('Lease') } };
  const document = {
    openapi: `${version}.0`,
    info: { title: 'Leases', version: '1' },
    paths: { '/leases': { post } },
    components,
  };

  // The schemas of 3.0 are those of draft 4, with `nullable`.
  const settings = { strict: false };
  const ajv = version === '3.0' ? new Ajv04.default(settings) : new Ajv2020(settings);
  addFormats.default(ajv).addSchema({ components }, 'api');
  const passes = (name: string, value: unknown) =>
    ajv.validate({ $ref: `api#/components/schemas/${name}` }, value);

  test('the document is valid, and would not be with a schema missing', async () => {
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    const { Geometry, ...schemas } = components.schemas;
    const broken = structuredClone({ ...document, components: { schemas } });
    expect((await new Validator().validate(broken)).valid).toBe(false);
  });

  // The validator of 3.1 takes any object for a schema.
  test('each schema is one of its dialect, and has no definitions of its own', () => {
    for (const schema of Object.values(components.schemas)) {
      expect(ajv.validateSchema(schema), ajv.errorsText()).toBe(true);
    }
    expect(JSON.stringify(components)).not.toMatch(/\$defs|\$schema|swordfish/);
  });

  test('a schema of another library refers to itself by the name of its entry', () => {
    expect(components.schemas.Terms.properties).toMatchObject({
      parts: { items: { $ref: '#/components/schemas/Terms' } },
    });
  });

  test('a real request and a real response pass', () => {
    const response = JSON.parse(JSON.stringify(Lease.parse(request)));
    expect(passes('NewLease', request), ajv.errorsText()).toBe(true);
    expect(passes('Lease', response), ajv.errorsText()).toBe(true);
    expect(passes('Lease', { ...response, deposit: response.payments[1] })).toBe(true);
    expect(passes('Lease', { ...response, payments: request.payments })).toBe(false);
  });

  test('the discriminator leads from each tag to the one schema that its value passes', () => {
    const { propertyName, mapping } = components.schemas.Payment.discriminator as Discriminator;
    const nameOf = (tag: unknown) => mapping[`${tag}`]?.split('/').at(-1) as string;
    for (const sent of Lease.parse(request).toJSON().payments as Record<string, unknown>[]) {
      const passed = ['amex', 'sepa'].filter((tag) => passes(nameOf(tag), sent));
      expect(passed).toEqual([sent[propertyName]]);
    }
  });

  const shape = { type: 'GeometryCollection', geometries: [{ ...point, coordinates: [1] }] };
  test.each([
    { site: { ...data, parent: { ...data, shape } } },
    { site: { ...data, parent: { ...data, id: 0 } } },
    { payments: [{ method: 'visa' }] },
    { payments: [{ method: 'cash' }] },
    { deposit: 'none' },
    { terms: { heading: 'All', parts: [{ heading: 1, parts: [] }] } },
  ])('what the model refuses, the schema refuses: %#', (fault) => {
    const bad = { ...request, ...fault };
    expect([passes('NewLease', bad), Lease.safeParse(bad).success]).toEqual([false, false]);
  });
});
