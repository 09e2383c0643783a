// Rows of children that an existing table, or a declaration without positions, does not keep in order or apart.

import * as a from 'attrium';
import { repository, table } from 'attrium/sql';
import { expect, test } from 'vitest';
import { inEachDatabase, rejectedIssues, rejection, repositoryOf } from '../testing/databases.js';

const Post = a.model({ id: a.integer(), tags: a.list(a.string()) });
const tags = { table: 'tags', parent: 'post', value: 'tag' };
const existing = (rows) => [
  'CREATE TABLE posts (id BIGINT PRIMARY KEY)',
  'CREATE TABLE tags (post BIGINT, tag TEXT, place BIGINT)',
  'INSERT INTO posts VALUES (1)',
  `INSERT INTO tags VALUES ${rows}`,
];

inEachDatabase((dialect) => {
  test.each([
    ['one position', 'place', "(1, 'a', 0), (1, 'b', 0), (1, 'c', 0)"],
    ['no position', 'place', "(1, 'a', 0), (1, 'b', 1), (1, 'c', NULL)"],
    ['one value', undefined, "(1, 'a', 0), (1, 'a', 0), (1, 'c', 0)"],
  ])(
    'rows with %s are audited, never edited blindly, and replaced by a copy',
    async (_, position, rows) => {
      const posts = table(Post, { name: 'posts', children: { tags: { ...tags, position } } });
      const { stored, load } = await repositoryOf(dialect, posts, ...existing(rows));
      expect((await stored.audit()).map(({ message }) => message)).toEqual([
        expect.stringContaining('does not tell apart'),
      ]);
      const post = await load(1);
      post.tags.shift();
      await expect(stored.save(post)).rejects.toThrow('save a copy');
      expect((await load(1)).tags).toHaveLength(3);
      await stored.save(a.copy(post));
      expect([await load(1), await stored.audit()]).toEqual([post, []]);
    },
  );

  test.each([undefined, 'version'])(
    'an order that would not load is refused; version: %s',
    async (version) => {
      const descends = (all) => all.every((one, at) => !at || all[at - 1] > one) || 'must descend';
      const Rank = a.model({
        id: a.integer(),
        tags: a.list(a.integer(), { check: descends }),
        version: a.integer({ default: 0 }),
      });
      const ranks = table(Rank, { name: 'ranks', version, children: { tags } });
      const { stored, load } = await repositoryOf(dialect, ranks);
      const rank = await stored.insert({ id: 1, tags: [3] });
      rank.tags.push(2);
      for (const write of [
        () => stored.insert({ id: 2, tags: [3, 2] }),
        () => stored.upsert({ id: 1, tags: [3, 2] }),
        () => stored.save(rank),
      ]) {
        const { name, message } = await rejection(write());
        expect([name, message]).toEqual(['ValidationError', expect.stringContaining('position')]);
      }
      expect([[...(await load(1)).tags], await stored.count()]).toEqual([[3], 1]);
    },
  );

  test('a repeated value is reported at its item, whoever wrote the other', async () => {
    const posts = table(Post, { name: 'posts', children: { tags } });
    const { stored, load, db } = await repositoryOf(dialect, posts);
    const twice = stored.insert({ id: 1, tags: ['a', 'a'] });
    expect(await rejectedIssues(twice)).toEqual(['tags.1 unique']);
    const mine = await stored.insert({ id: 1, tags: ['a'] });
    const theirs = await load(1);
    for (const post of [mine, theirs]) post.tags.push('b');
    await repository(db, posts).save(theirs);
    expect(await rejectedIssues(stored.save(mine))).toEqual(['tags.1 unique']);
  });
});
