import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Mail = a.model({ email: a.email({ optional: true }) });
const Phone = a.model({ phone: a.string({ optional: true }) });
const contact = a.union([Mail, Phone]);
const Paid = a.model({ type: a.oneOf(['paid']), cents: a.integer() });
const Other = a.model({ type: a.string() });

test('an option does not win by dropping the keys at which another was refused', () => {
  expect(issuesOf(() => a.parse(contact, { email: 'nope' }))).toEqual(['email format']);
  expect(issuesOf(() => a.parse(a.union([Phone, Mail]), { email: 'nope', more: 1 }))).toEqual([
    'email format',
  ]);
  expect(issuesOf(() => a.parse(a.union([Paid, Other]), { type: 'paid', cents: 'x' }))).toEqual([
    'cents type',
  ]);
});

test('it does win where the other lacks a key, or has another tag', () => {
  const event = a.union([Paid, Other]);
  expect(a.parse(event, { type: 'paid' })).toBeInstanceOf(Other);
  expect(a.parse(event, { type: 'paid', more: 1 })).toBeInstanceOf(Other);
  expect(a.parse(event, { type: 'sent', cents: 'x' })).toBeInstanceOf(Other);
  const Both = a.model({ email: a.email(), name: a.string() });
  expect(a.parse(a.union([Both, Phone]), { email: 'nope' })).toBeInstanceOf(Phone);
});

test('the dropped key may lie deep inside, and in any shape of input', () => {
  const Nested = holderOf(
    a.union([a.model({ all: a.list(Mail) }), a.model({ all: a.list(Phone) })]),
  );
  const data = { value: { all: [{}, { email: 'nope' }] } };
  for (const run of [
    () => Nested.parse(data),
    () => new Nested(data),
    () => Nested.parseText({ value: JSON.stringify(data.value) }),
    () => Nested.parseText({ 'value.all[0].email': 'a@b.c', 'value.all[1].email': 'nope' }),
  ])
    expect(issuesOf(run)).toEqual(['value.all.1.email format']);
  const Dotted = holderOf(a.union([a.model({ home: Mail }), Phone]));
  expect(issuesOf(() => Dotted.parseText({ 'value.home.email': 'nope' }))).toEqual([
    'value.home.email format',
  ]);
});

test('a merge patch is refused in the same way', () => {
  const holder = holderOf(contact).parse({ value: { phone: '1' } });
  const patch = { value: { phone: null, email: 'nope' } };
  expect(issuesOf(() => a.mergePatch(holder, patch))).toEqual(['value.email format']);
  expect(holder.toJSON()).toEqual({ value: { phone: '1' } });
});

test('the refusal shows no secret', () => {
  const Login = a.model({ password: secret(a.string({ minLength: 9 })) });
  const { message } = errorOf(() => a.parse(a.union([Login, Phone]), { password: 'hunter2' }));
  expect(message).not.toContain('hunter2');
});
