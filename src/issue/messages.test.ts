import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, expectTypeOf, onTestFinished, test } from 'vitest';
import { errorOf } from '../../test/support/refusal.js';

const said = (field: a.FieldLike, data: unknown) =>
  a.safeParse(field, data).error?.issues.map(({ message }) => message);
const rules = { minLength: 3, pattern: /^\d+$/ };

test('a message may be a function of the issue, which may keep the stock one', () => {
  const message = ({ code, limit }: a.Issue) => (code === 'max' ? `up to ${limit}` : undefined);
  const field = a.integer({ min: 1, max: 5, message });
  expect(said(field, 6)).toEqual(['up to 5']);
  expect(said(field, 0)).toEqual(['expected at least 1, got 0']);
});

test('each rule may have a message, and the others are translated', () => {
  a.configure({ messages: { minLength: 'zu kurz', pattern: 'falsch' } });
  onTestFinished(() => a.configure({ messages: {} }));
  const field = a.string({
    ...rules,
    check: (text) => text !== '000',
    message: { required: 'Fill in', minLength: ({ limit }) => `${limit} or more`, check: 'Easy' },
  });
  expect(said(field, 'x')).toEqual(['3 or more', 'falsch']);
  expect(said(field, undefined)).toEqual(['Fill in']);
  expect(said(field, '000')).toEqual(['Easy']);
});

test('a message is said once for each place', () => {
  for (const message of ['Bad', () => 'Bad', { minLength: 'Bad', pattern: 'Bad' }]) {
    const codes = a.list(a.string({ ...rules, message }));
    expect(said(codes, ['x', 'y'])).toEqual(['Bad', 'Bad']);
    expect(a.safeParse(codes, Array(200).fill('x')).error?.truncated).toBe(true);
  }
});

test('unique and once have their messages on writes too', () => {
  const Tag = a.model({ name: a.string() });
  const Post = a.model({
    id: a.integer({ once: true, message: { once: 'Fixed' } }),
    tags: a.list(Tag, { unique: true, message: { unique: 'Twice' } }),
  });
  const [one, other] = [new Tag({ name: 'a' }), new Tag({ name: 'b' })];
  const post = new Post({ id: 1, tags: [one, other] });
  expect(said(Post, { id: 1, tags: [one, one] })).toEqual(['Twice']);
  expect(() => post.tags.push(one)).toThrow('tags[2]: Twice');
  expect(() => (other.name = 'a')).toThrow('tags[1]: Twice');
  expect(() => (post.id = 2)).toThrow('id: Fixed');
});

test("a store's issue takes the message for its rule, and no other", () => {
  const User = a.model({
    email: a.email({ message: { unique: 'In use', reference: 'Unknown' } }),
    name: a.string({ message: 'No name' }),
  });
  const [email, name] = a.storageOf(User).attributes;
  expect(email?.issue('unique', 'stock').message).toBe('In use');
  expect(email?.issue('reference', 'stock').message).toBe('Unknown');
  expect(name?.issue('unique', 'stock').message).toBe('stock');
});

test('a message function never sees a secret', () => {
  const message = (issue: a.Issue) => `${issue.value} ${issue.message}`;
  const expected = ['undefined expected at least 8 characters'];
  expect(said(secret(a.string({ minLength: 8, message })), 'hunter2')).toEqual(expected);
  expect(said(secret(a.string({ minLength: 8 }), { message }), 'hunter2')).toEqual(expected);
});

test('messagesOf lists the messages by the name of an input', () => {
  const Order = a.model({
    lines: a.list(
      a.model({ code: a.string({ ...rules, message: { minLength: 'A', pattern: 'B' } }) }),
    ),
    notes: a.dict(a.string({ message: 'C' })),
  });
  const { error } = Order.safeParse({ lines: [{ code: 'x' }], notes: { 'a.b': 1, 'c-d': 1 } });
  expect(a.messagesOf(error)).toEqual({
    'lines[0].code': ['A', 'B'],
    'notes["a.b"]': ['C'],
    'notes.c-d': ['C'],
  });
  expect(a.messagesOf(a.safeParse(a.string({ message: 'D' }), 1).error)).toEqual({ '': ['D'] });
  expect(a.messagesOf(undefined)).toEqual({});
  const odd = a.safeParse(a.dict(a.string({ message: 'E' })), JSON.parse('{"__proto__":1}')).error;
  expect(Object.entries(a.messagesOf(odd))).toEqual([['__proto__', ['E']]]);
  expect(() => a.messagesOf(new Error('x') as never)).toThrow('expected a ValidationError');
});

test("an error may have a code of one's own, and IssueCode stays closed", () => {
  const error = errorOf(() => {
    throw new a.ValidationError('User', [{ path: ['email'], code: 'taken', message: 'is in use' }]);
  });
  const issues: readonly a.Issue<string>[] = error.issues;
  expect(issues[0]?.code === 'taken').toBe(true);
  expect(error.message).toBe('User.email: is in use');
  expectTypeOf<a.Issue['code']>().toEqualTypeOf<keyof a.Messages>();
  expectTypeOf<Extract<a.IssueCode, 'reference' | 'taken'>>().toBeNever();
});
