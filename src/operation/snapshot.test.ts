import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { Line, order } from '../../test/fixtures/order.js';
import { Post } from '../../test/fixtures/post.js';
import { errorOf } from '../../test/support/refusal.js';

test('a snapshot is frozen, and shares what did not change', () => {
  const one = order();
  const before = a.snapshot(one);
  expect(a.snapshot(one)).toBe(before);
  one.lines[1].count = 3;
  const after = a.snapshot(one);
  expect([before.lines[1].count, after.lines[1].count]).toEqual([2, 3]);
  expect(after.lines[0]).toBe(before.lines[0]);
  expect([after, after.lines, after.lines[0]].every(Object.isFrozen)).toBe(true);
});

test('a refused write leaves the snapshot the same object', () => {
  const Small = Line.extend({}, { invariants: { small: (line) => line.count < 5 } });
  const line = new Small({ count: 1 });
  const before = a.snapshot(line);
  errorOf(() => (line.count = 5));
  expect(a.snapshot(line)).toBe(before);
});

test('JSON and snapshots can be cloned', () => {
  const post = new Post({ tags: ['a'] });
  post.tags.push('b');
  expect(structuredClone(post.toJSON())).toEqual({ tags: ['a', 'b'] });
  expect(structuredClone(a.snapshot(post))).toEqual({ tags: ['a', 'b'] });
});

test('a fallback shows as the attribute reads', () => {
  const User = a.model({ name: a.string(), hash: a.string() });
  const PublicUser = a.omit(User, ['hash']);
  const Page = a.model({ owner: User }).extend({
    words: a.list(secret(a.string()), { fallback: () => ['hunter2'] }),
    shown: a.ref(() => PublicUser, { fallback: ({ owner }) => owner }),
    all: a.list(User, { fallback: ({ owner }) => [owner] }),
  });
  const page = new Page({ owner: { name: 'Ann', hash: 'x' } });
  const { words, shown, all, owner } = a.snapshot(page);
  expect(JSON.stringify(words)).not.toContain('hunter2');
  expect(shown).toEqual({ name: 'Ann' });
  expect(all[0]).toBe(owner);
  page.owner.name = 'Bo';
  expect(a.snapshot(page).shown).toEqual({ name: 'Bo' });
});
