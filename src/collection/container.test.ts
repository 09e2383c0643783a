// A container that the core has never heard of, made as its own file would make it.
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';
import { createComposite } from '../composite/composite.js';
import { toPart } from '../field/to-field.js';
import { gather, Refusal } from '../issue/refusal.js';
import { mapParts } from '../value/parts.js';
import { nodeAt, readParts } from './container.js';
import { IN_RECORD } from './storage.js';

function box(content) {
  const part = toPart('box', content);
  const field = createComposite(
    {
      sort: 'container',
      kind: 'box',
      ...IN_RECORD,
      parts: () => [part],
      partAt: () => part,
      parse(input, source, depth) {
        const inside = part.accept(input.inside, source, depth + 1);
        return inside instanceof Refusal ? gather(undefined, inside, 'inside') : { inside };
      },
      read: (stored, instance, at) => Object.freeze(readParts(nodeAt(field, stored, instance, at))),
      toJson: (stored, depth) => mapParts(field, stored, (_, item) => part.toJson(item, depth + 1)),
    },
    {},
  );
  return field;
}

const Line = a.model({ n: a.integer({ min: 0 }) });
const Crate = a.model({ box: box(Line) }, { invariants: { small: (x) => x.box.inside.n < 5 } });
const data = { box: { inside: { n: 1 } } };

test('a new container is checked, watched, copied and compared with no change to the core', () => {
  const crate = Crate.parse(data);
  const twin = a.copy(crate);
  const paths = [];
  a.watch(crate, (changes) => paths.push(changes[0].path));

  expect(a.equals(crate, twin)).toBe(true);
  expect(issuesOf(() => (crate.box.inside.n = 9))).toEqual(['invariant']);
  expect(issuesOf(() => (crate.box = { inside: { n: -1 } }))).toEqual(['box.inside.n min']);
  crate.box.inside.n = 2;
  expect(paths).toEqual([['box', 'inside', 'n']]);
  expect(a.snapshot(crate)).toEqual({ box: { inside: { n: 2 } } });
  expect([a.equals(crate, twin), twin.toJSON()]).toEqual([false, data]);
});

test('a container without a schema is not described as something else', () => {
  expect(() => a.toJsonSchema(Crate)).toThrow('box: has no JSON Schema');
});
