import * as a from 'attrium';
import { expect, onTestFinished, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

class Note extends a.model({
  text: a.string({ maxLength: 5, path: 'body.text' }),
  big: a.bigint({ optional: true }),
  tags: a.dict(a.list(a.string()), { default: () => ({}) }),
  extra: a.unknown(),
}) {}

const storage = a.storageOf(Note);

test('an instance goes to one JSON form per attribute, and back', () => {
  const note = new Note({ text: 'a', big: 5n });
  const forms = storage.attributes.map((attribute) => attribute.jsonOf(note));
  expect(forms).toEqual(['a', '5', {}, undefined]);
  expect(storage.load(forms)).toStrictEqual(note);
  expect(issuesOf(() => storage.load(['too long', 5, {}, 0]))).toEqual([
    'text maxLength',
    'big type',
  ]);
});

test('forms make the JSON of a whole instance, with its paths and kept keys', () => {
  const Open = Note.extend({}, { unknown: 'keep' });
  const json = { body: { text: 'a', more: 1 }, tags: {}, other: 2 };
  const { attributes, document } = a.storageOf(Open);
  const note = Open.parse(json);
  expect(document(attributes.map((attribute) => attribute.jsonOf(note)))).toEqual(json);
});

test("a store's own issue can be reworded", () => {
  a.configure({ messages: { reference: 'unbekannt' } });
  onTestFinished(() => a.configure({ messages: {} }));
  const issue = storage.attributes[1]?.issue('reference', 'expected a known one');
  expect(issue).toEqual({ path: ['big'], code: 'reference', message: 'unbekannt' });
});

test('a shape tells the kind, the limits and the parts', () => {
  const [text, , tags] = storage.attributes.map(({ shape }) => shape);
  expect(text).toMatchObject({ kind: 'string', limits: { maxLength: 5 } });
  expect(tags?.parts.map(({ kind }) => kind)).toContain('list');
});

test.each<[string, (note: Note) => unknown, string[]]>([
  ['nothing', (note) => a.assign(note, { text: 'a', tags: { x: ['1'], y: [] } }), []],
  ['a value that comes', (note) => (note.big = 0n), ['big']],
  ['an item', (note) => note.tags.x?.fill('2'), ['tags']],
  ['an item that moves', (note) => a.assign(note, { tags: { x: [], y: ['1'] } }), ['tags']],
  ['a key', (note) => a.assign(note, { tags: { z: ['1'], y: [] } }), ['tags']],
  ['the inside of an unknown value', (note) => (note.extra as number[]).push(1), ['extra']],
])('marks show a change of %s', (_name, change, expected) => {
  const note = new Note({ text: 'a', tags: { x: ['1'], y: [] }, extra: [] });
  const before = storage.marks(note);
  change(note);
  const after = storage.marks(note);
  const changed = storage.attributes.filter(({ same }, at) => !same(before[at], after[at]));
  expect(changed.map(({ name }) => name)).toEqual(expected);
});

test('any store can back an instance', () => {
  const forms: unknown[] = ['a', undefined, {}, undefined];
  const backing = a.backedBy(Note, {
    cells: storage.attributes.map((_, index) => ({
      read: (key: unknown[]) => key[index],
      write(key: unknown[], json: unknown) {
        key[index] = json;
      },
    })),
    refused: (_key, error) => error,
  });
  const note = backing.open(forms, [...forms]);
  note.big = 7n;
  forms[0] = 'b';
  expect([forms[1], note.text]).toEqual(['7', 'b']);
  expect([backing.keyOf(note), backing.keyOf(a.copy(note))]).toEqual([forms, undefined]);
});

test('an enlisted resource has at most one open transaction for each level', () => {
  const calls: string[] = [];
  const resource = {
    begin: () => calls.push('begin'),
    commit: () => calls.push('commit'),
    rollback: () => calls.push('rollback'),
  };
  a.enlist(resource);
  a.transaction(() => {
    a.enlist(resource);
    a.enlist(resource);
    a.transaction(() => a.enlist(resource));
    const failing = () => {
      a.enlist(resource);
      throw new Error('planned');
    };
    expect(() => a.transaction(failing)).toThrow('planned');
  });
  expect(calls).toEqual(['begin', 'begin', 'commit', 'begin', 'rollback', 'commit']);
});
