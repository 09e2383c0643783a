import * as a from 'attrium';
import { expect, test } from 'vitest';

const isGenerated = process.env.ATTRIUM_MODE === 'generated';

/** Whether the last field of a model is accepted by its generated loader, and by no general code. */
function runsGenerated(fields, options, load) {
  let stack = '';
  const probe = a.string({ check: () => !!(stack = new Error().stack) });
  load(class Probed extends a.model({ ...fields, probe }, options) {});
  return /attrium\/Probed_/.test(stack) && !/loadFields/.test(stack);
}

const parsing = (data) => (Model) => Model.parse({ ...data, probe: 'x' });
const Tagged = (tag) => a.model({ tag: a.oneOf([tag]) });

test.each([
  ['path', { n: a.number({ path: 'a.b' }) }, {}, parsing({ a: { b: 1 } })],
  ['convert', { n: a.number({ convert: Number }) }, {}, parsing({ n: '1' })],
  ['trim', { s: a.string({ trim: true }) }, {}, parsing({ s: ' x ' })],
  ['a default', { l: a.list(a.number(), { default: () => [] }) }, {}, parsing({})],
  ['kept keys', {}, { unknown: 'keep' }, parsing({ other: 1 })],
  ['rejected keys', {}, { unknown: 'reject' }, parsing({})],
  ['a union', { u: a.union([Tagged('a'), Tagged('b')]) }, {}, parsing({ u: { tag: 'b' } })],
  ['new', { n: a.number() }, {}, (Model) => new Model({ n: 1, probe: 'x' })],
  [
    'text',
    { n: a.integer({ path: 'year' }), o: a.number({ optional: true }) },
    {},
    (Model) => Model.parseText({ year: '2008.0', o: '', other: 'x', probe: 'x' }, { decimal: '.' }),
  ],
])('%s leaves a model on its generated loader', (_name, fields, options, load) => {
  expect(runsGenerated(fields, options, load)).toBe(isGenerated);
});
