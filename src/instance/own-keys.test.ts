import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

class User extends a.model(
  {
    name: a.string(),
    bio: a.string({ optional: true }),
    image: a.string({ optional: true, nullable: true }),
    tags: a.list(a.string(), { fallback: () => [] }),
  },
  { enumerable: true, invariants: { polite: (user) => user.bio !== 'rude' } },
) {}

test('an attribute that has never had a value has no key', () => {
  expect(Object.keys(new User({ name: 'Ann' }))).toEqual(['name', 'tags']);
  expect(Object.keys(User.parse({ name: 'Ann', image: null }))).toEqual(['name', 'image', 'tags']);
});

test('the spread of a patch leaves alone what the patch left out', () => {
  const user = new User({ name: 'Ann', bio: 'Hello', tags: ['x'] });
  a.assign(user, { ...a.partial(User).parse({ name: 'Anna' }) });
  expect(user.toJSON()).toEqual({ name: 'Anna', bio: 'Hello', tags: ['x'] });
});

test.each([
  ['assignment', (user) => (user.bio = 'Hi')],
  ['assign', (user) => a.assign(user, { bio: 'Hi' })],
  ['mergePatch', (user) => a.mergePatch(user, { bio: 'Hi' })],
])('the first value brings the key, by %s', (_way, write) => {
  const user = new User({ name: 'Ann' });
  write(user);
  expect({ ...user }).toEqual({ name: 'Ann', bio: 'Hi', tags: [] });
  expect(() => delete user.bio).toThrow(TypeError);
  expect(() => (user.bio = 5)).toThrow(a.ValidationError);
});

test('a first value that is refused or rolled back leaves no key', () => {
  const user = new User({ name: 'Ann' });
  expect(() => (user.bio = 'rude')).toThrow(a.ValidationError);
  expect(() =>
    a.transaction(() => {
      user.image = 'x';
      throw new Error('no');
    }),
  ).toThrow('no');
  expect(Object.keys(user)).toEqual(['name', 'tags']);
});

test('a model without rules gets its keys too, and a subclass may turn the option off', () => {
  const Note = a.model({ text: a.string({ optional: true }) }, { enumerable: true });
  const note = new Note();
  note.text = 'x';
  expect({ ...note }).toEqual({ text: 'x' });
  const quiet = new (Note.extend({}, { enumerable: false }))({ text: 'y' });
  expect([Object.keys(quiet), quiet.text]).toEqual([[], 'y']);
});

test('a spread carries no slot, and instances compare by their values', () => {
  const user = new User({ name: 'Ann' });
  expect(Object.getOwnPropertySymbols({ ...user })).toEqual([]);
  expect(user).toEqual(a.copy(user));
  expect(user).not.toEqual(a.copy(user, { name: 'Bo' }));
});

test('it works beside once, frozen, secrets, computed, naming and kept keys', () => {
  const Account = a
    .model(
      {
        userId: a.integer({ once: true, optional: true }),
        key: secret(a.string(), { optional: true }),
      },
      { enumerable: true, naming: 'snake_case', unknown: 'keep' },
    )
    .extend({ twice: a.computed(a.integer(), (self) => 2 * (self.userId ?? 0)) });
  const account = Account.parse({ other: 1 });
  account.userId = 4;
  expect(issuesOf(() => (account.userId = 5))).toEqual(['userId once']);
  expect(Object.keys(account)).toEqual(['userId']);
  expect(account.toJSON()).toEqual({ other: 1, user_id: 4, twice: 8 });
  const frozen = new (Account.extend({}, { frozen: true }))();
  expect(issuesOf(() => (frozen.userId = 1))).toEqual(['userId frozen']);
  expect(Object.keys(frozen)).toEqual([]);
});
