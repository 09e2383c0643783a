import * as a from 'attrium';
import { afterEach, expect, test } from 'vitest';
import { isGenerated } from '../../test/support/applies.js';
import { settings } from '../base/state.js';

const { usesBeforeGenerating } = settings;
afterEach(() => Object.assign(settings, { usesBeforeGenerating }));

test('code for parsing is generated once, after the first few uses', () => {
  settings.usesBeforeGenerating = 2;
  const Post = a.model({ title: a.string(), tags: a.list(a.string()) });
  const data = { title: 'x', tags: ['y'] };
  const generated = [1, 2, 3, 4].map(() => {
    const before = settings.generatedCount;
    const post = Post.parse(data);
    expect([post.title, ...post.tags]).toEqual(['x', 'y']);
    return settings.generatedCount - before;
  });
  expect(generated).toEqual([0, 0, isGenerated ? 2 : 0, 0]);
});
