import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import * as a from 'attrium';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

// Random models, made of all that JSON Schema can say, and for each of them values that are valid
// or miss by little. The factories' exact types are of no use for random options.

type Make = (...args: unknown[]) => a.FieldLike;
type Options = Record<string, unknown>;

interface Sample {
  make(options?: Options): a.FieldLike;
  values: fc.Arbitrary<unknown>;
}

const strays = fc.constantFrom<unknown>(null, true, 0, 1.5, '', 'a', [], [null], {}, { a: 1 });
const nearly = (values: fc.Arbitrary<unknown>) =>
  fc.oneof({ weight: 14, arbitrary: values }, { weight: 1, arbitrary: strays });
const some = (options: Record<string, unknown[]>) =>
  fc.record(
    Object.fromEntries(
      Object.entries(options).map(([name, all]) => [name, fc.constantFrom(...all)]),
    ),
    { requiredKeys: [] },
  );

function sample(factory: unknown, args: unknown[], own: Options, values: Sample['values']): Sample {
  return {
    make: (options) => (factory as Make)(...args, { ...own, ...options }),
    values: nearly(values),
  };
}

function scalar(factory: unknown, options: Record<string, unknown[]>, values: unknown[]) {
  return some(options).map((own) => sample(factory, [], own, fc.constantFrom(...values)));
}

const range = { min: [-2, 0], gt: [-3, 0], max: [4, 6], lt: [4, 7] };
const numbers = [-3, -2, 0, 0.5, 1, 2, 2, 3, 4, 4, 6, 7, 2 ** 53];
const uuid = '123e4567-E89B-12d3-a456-426614174000';
const noon = '2020-02-29T12:00:00';

const scalars = fc.oneof(
  scalar(a.string, { minLength: [1, 2], maxLength: [2, 3], pattern: [/^a/, /b/g, /[ab]/y] }, [
    ...['', 'a', 'ab', 'ab', 'ba', 'cab', 'abcd', '😀', 'a😀b'],
  ]),
  scalar(a.number, { ...range, multipleOf: [0.5, 2] }, numbers),
  scalar(a.integer, { ...range, multipleOf: [2] }, numbers),
  scalar(a.bigint, {}, ['0', '-12', '9007199254740993', '1.5', '+1']),
  scalar(a.boolean, {}, [true, false]),
  scalar(a.email, { maxLength: [13] }, ['a@example.org', 'a.b@example.org', 'a..b@example.org']),
  scalar(a.uuid, {}, [uuid, uuid, uuid.slice(1)]),
  scalar(a.url, { protocols: [['ftp', 'https']], pattern: [/org/] }, [
    ...['https://example.org/a', 'HTTP://example.com', 'ftp://example.org', 'example.org'],
  ]),
  scalar(a.date, {}, ['2020-02-29', '1999-12-31', '2021-02-29', '2020-2-9']),
  scalar(a.datetime, { assumeUtc: [true] }, [`${noon}Z`, `${noon}.1234567+01:00`, noon, '2020']),
  scalar(a.json, {}, [1, { a: [null] }]),
  fc
    .subarray(['a', 'b', 1, true, null], { minLength: 1 })
    .map((all) => sample(a.oneOf, [all], {}, fc.constantFrom(...all, 'a'))),
);

function place(document: Options, path: string, value: unknown): void {
  const [key = '', inner] = path.split('.');
  if (inner === undefined) document[key] = value;
  else document[key] = { ...(document[key] as object), [inner]: value };
}

const common = some({ optional: [true], nullable: [true], doc: ['Text'], fallback: [() => 0] });
const member = (part: fc.Arbitrary<Sample>) =>
  fc.record({
    part,
    options: common,
    home: fc.constantFrom('', '', 'x.', 'y.'),
    defaultSeed: fc.option(fc.nat(), { freq: 2 }),
  });

/** A fixed default for a field, if the value that the seed picks is a good one. */
function defaultFor(part: Sample, seed: number | null): Options {
  if (seed === null) return {};
  const [value] = fc.sample(part.values, { seed, numRuns: 1 });
  try {
    new (a.model({ it: part.make() }))({ it: value } as never);
    return { default: value, fallback: undefined };
  } catch {
    return {};
  }
}

function models(part: fc.Arbitrary<Sample>) {
  const members = fc.array(member(part), { minLength: 1, maxLength: 3 });
  const unknown = fc.constantFrom('strip', 'reject', 'keep');
  return fc.tuple(members, unknown, fc.boolean()).map(([all, unknown, recursive]) => {
    const paths = all.map(({ home }, index) => `${home}k${index}`);
    const fields: Record<string, a.FieldLike> = Object.fromEntries(
      all.map(({ part, options, defaultSeed }, index) => [
        `f${index}`,
        part.make({ ...options, ...defaultFor(part, defaultSeed), path: paths[index] }),
      ]),
    );
    if (recursive) fields.next = a.ref((): a.FieldLike => Model, { optional: true });
    const Model = a.model(fields, { unknown });
    const entries = fc.tuple(...all.map(({ part }) => fc.option(part.values, { nil: undefined })));
    const extra = fc.option(fc.tuple(fc.constantFrom('z', 'x.z', 'x'), strays), { freq: 2 });
    const flat = fc.tuple(entries, extra, fc.nat(3)).map(([values, stray, roll]) => {
      const document: Options = {};
      paths.forEach((path, index) => {
        if (values[index] !== undefined) place(document, path, values[index]);
      });
      if (stray && !roll) place(document, ...stray);
      return document;
    });
    const chained = fc.tuple(flat, flat).map(([first, next]) => ({ ...first, next }));
    const values = recursive ? fc.oneof(flat, chained) : flat;
    // A failure names its value and schema, which say more than a dump of the sample would.
    return { ...sample(a.ref, [() => Model], {}, values), Model, toString: () => 'a model' };
  });
}

const fields = fc.letrec<{ field: Sample }>((tie) => {
  const field = tie('field');
  const few = fc.array(field, { minLength: 1, maxLength: 3 });
  const lengths = some({ minLength: [1], maxLength: [1, 2], frozen: [true] });
  const items = (one: Sample) => fc.array(one.values, { maxLength: 3 });
  const keys = fc.constantFrom(undefined, a.string({ maxLength: 1 }), a.oneOf(['a', 'bc']));
  const made = (all: Sample[]) => [all.map((one) => one.make())];
  return {
    field: fc.oneof(
      { maxDepth: 2 },
      { weight: 7, arbitrary: scalars },
      scalar(a.unknown, {}, [1, { a: [null] }]),
      fc.tuple(field, lengths).map(([one, own]) => sample(a.list, [one.make()], own, items(one))),
      fc.tuple(field, common).map(([one, options]) => {
        const withNulls = fc.array(fc.option(one.values, { freq: 2 }), { maxLength: 3 });
        return sample(a.list, [one.make(options)], {}, withNulls);
      }),
      scalars.map((one) => sample(a.list, [one.make()], { unique: true }, items(one))),
      few.map((all) => sample(a.tuple, made(all), {}, fc.tuple(...all.map((one) => one.values)))),
      few.map((all) => sample(a.union, made(all), {}, fc.oneof(...all.map((one) => one.values)))),
      fc.tuple(field, keys).map(([one, keys]) => {
        const entries = fc.dictionary(fc.constantFrom('a', 'b', 'bc'), one.values, { maxKeys: 2 });
        return sample(a.dict, [one.make()], { keys }, entries);
      }),
      models(field),
    ),
  };
}).field;

/** Ajv reads OpenAPI's `nullable`, but wants exclusive bounds as numbers. */
function withNumericBounds(schema: object): object {
  return JSON.parse(JSON.stringify(schema), (_key, value) => {
    for (const end of ['inimum', 'aximum']) {
      if (value?.[`exclusiveM${end}`] === undefined) continue;
      expect(value[`exclusiveM${end}`]).toBe(true);
      value[`exclusiveM${end}`] = value[`m${end}`];
    }
    return value;
  });
}

describe('Ajv and attrium', () => {
  test.each(['draft-2020-12', 'draft-07', 'openapi-3.0'] as const)('agree under %s', (target) => {
    const settings = { strict: true, code: { optimize: false } };
    const ajv = target === 'draft-2020-12' ? new Ajv2020(settings) : new Ajv(settings);
    addFormats.default(ajv).addKeyword('components');
    const seen = { accepted: 0, refused: 0 };

    const property = fc.property(models(fields), fc.nat(), ({ Model, values }, seed) => {
      const [takes, gives] = (['input', 'output'] as const).map((io) => {
        const schema = a.toJsonSchema(Model, { target, io });
        return ajv.compile(target === 'openapi-3.0' ? withNumericBounds(schema) : schema);
      }) as [ReturnType<Ajv['compile']>, ReturnType<Ajv['compile']>];
      // OpenAPI 3.0 has no positions and no rules for keys, so there it may take more.
      const isExact =
        target !== 'openapi-3.0' ||
        !/prefixItems|propertyNames/.test(JSON.stringify(a.toJsonSchema(Model)));

      for (const text of fc.sample(values, { seed, numRuns: 30 }).map((v) => JSON.stringify(v))) {
        const { success, data } = Model.safeParse(JSON.parse(text));
        const about = `${text} under ${JSON.stringify(takes.schema)}`;
        seen[success ? 'accepted' : 'refused']++;
        if (success || isExact) expect(takes(JSON.parse(text)), about).toBe(success);
        if (success)
          expect(gives(JSON.parse(JSON.stringify(data))), `output of ${about}`).toBe(true);
      }
    });

    const numRuns = Number(process.env.ATTRIUM_RUNS ?? 150);
    fc.assert(property, { seed: 2020, numRuns, endOnFailure: true });
    expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(numRuns * 6);
  });
});
