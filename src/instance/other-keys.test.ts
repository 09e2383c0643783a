import * as a from 'attrium';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const Address = a.model({
  zipCode: a.string({ optional: true, path: 'zip_code' }),
  street: a.string({ optional: true, path: 'lines.first' }),
});
const Person = a.model({ address: Address });

test.each([
  ['assign', (person, address) => a.assign(person, { address })],
  ['assignment', (person, address) => (person.address = address)],
  ['new', (_person, address) => new Person({ address })],
])('%s refuses a JSON key in place of an attribute, and names it', (_name, write) => {
  const person = new Person({ address: { zipCode: '1' } });
  expect(errorOf(() => write(person, { zip_code: '2' })).message).toMatch(/zip_code.*zipCode/);
  expect(errorOf(() => write(person, { lines: { first: 'x' } })).message).toMatch(/lines.*street/);
  expect(person.address.zipCode).toBe('1');
});

test('the JSON key is stripped if the attribute is given too', () => {
  expect(new Address({ zip_code: '2', zipCode: '3' }).toJSON()).toEqual({ zip_code: '3' });
});

test('at the top of a patch, the JSON key leads to its attribute', () => {
  expect(() => a.assign(new Address(), { zip_code: '2' })).toThrow(/did you mean zipCode/);
});

test('an upload that no field claims cannot be kept', () => {
  const Post = a.model({ title: a.string() }, { unknown: 'keep' });
  const form = new FormData();
  form.append('title', 'a');
  form.append('photo', new File(['x'], 'photo.png'));
  expect(issuesOf(() => Post.parseText(form))).toEqual(['photo type']);
  expect(issuesOf(() => Post.parse({ title: 'a', all: [{ one: new Blob(['x']) }] }))).toEqual([
    'all type',
  ]);
  expect(JSON.stringify(Post.parse({ title: 'a', at: new Date(0) }))).toContain('1970');
});
