import * as a from 'attrium';
import { expect, test } from 'vitest';

test('unset clears a field, and isSet tells', () => {
  const box = new (a.define(class Box {}, { size: a.number() }))();
  expect(a.isSet(box, 'size')).toBe(false);
  box.size = 0;
  expect(a.isSet(box, 'size')).toBe(true);
  a.unset(box, 'size');
  expect(a.isSet(box, 'size')).toBe(false);
});

test('unset removes an ordinary property, and names what it cannot remove', () => {
  const plain = { x: 1 };
  a.unset(plain, 'x');
  expect(plain).toEqual({});
  expect(() => a.unset(plain, 'x')).toThrow(/Object\.x has no value/);
  expect(() => a.unset(Object.freeze({ x: 1 }), 'x')).toThrow('Object.x cannot be deleted');
});

test('isSet counts null as a value, and lets other errors through', () => {
  const broken = a.property({ get: () => JSON.parse('{') });
  const object = a.define({ none: null, absent: undefined }, { broken });
  expect([a.isSet(object, 'none'), a.isSet(object, 'absent')]).toEqual([true, false]);
  expect(() => a.isSet(object, 'broken')).toThrow(SyntaxError);
});

test('both refuse bad arguments', () => {
  expect(() => a.unset(null as never, 'x')).toThrow('unset: expected a class or an object');
  expect(() => a.isSet({}, 5 as never)).toThrow('isSet: expected the name of an attribute, got 5');
});
