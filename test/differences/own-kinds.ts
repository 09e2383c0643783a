// The kinds of field that a user might write, by their names in a program.
import * as a from 'attrium';

/** Its stored form is not what it reads as. */
export const even = a.defineField({
  kind: 'even',
  options: ['limit'],
  parse(input, { refuse, options: { limit = 100 } }) {
    if (typeof input !== 'number' || input % 2)
      return refuse('an even number', input, { decisive: input === 13 });
    return input > limit ? refuse(`at most ${limit}`, input, { code: 'max', limit }) : input / 2;
  },
  read: (half) => half * 2,
  toJson: (half) => half * 2,
  fromText: Number,
  jsonSchema: { type: 'integer', multipleOf: 2 },
  sql: 'integer',
});

const parseText = (input, { refuse }) =>
  typeof input === 'string' ? input : refuse('text', input);

export const caseless = a.defineField({
  kind: 'caseless',
  parse: parseText,
  identity: (text) => text.toLowerCase(),
});

export const hidden = a.defineField({
  kind: 'hidden',
  sensitive: true,
  parse: (input, { refuse }) => (input?.length === 3 ? `${input}` : refuse('three letters', input)),
  equals: (left, right) => left === right,
});

export const leading = a.defineField({
  kind: 'leading',
  parse: parseText,
  leads: { name: 'size', derive: (text) => text.length },
});

export function wrapped(options) {
  const wraps = a.list(a.integer({ min: 0 }), { maxLength: 2 });
  return a.defineField({
    kind: 'wrapped',
    wraps,
    parse(input, { through }) {
      const { refused, json } = through(wraps, input);
      return refused ?? Object.freeze(json);
    },
    jsonSchema: ({ schemaOf }) => schemaOf(wraps),
  })(options);
}

/** A Standard Schema. */
export const shouting = {
  '~standard': {
    version: 1,
    vendor: 'test',
    validate: (value) =>
      typeof value === 'string' && value
        ? { value: value.toUpperCase() }
        : { issues: [{ message: 'no text', path: value === '' ? [{ key: 0 }] : undefined }] },
  },
};
