import * as a from 'attrium';
import { expect, test } from 'vitest';

function recorder() {
  const lines: string[] = [];
  const log = ({ action, owner, name, value }: a.LogEntry) =>
    lines.push(`${action} ${owner.name}.${name} ${value}`);
  return { lines, log };
}

test('reports what succeeded, under the name of each attribute', () => {
  const { lines, log } = recorder();
  const age = a.logged(a.integer({ min: 0 }), log);
  const person = new (a.define(class Person {}, { age, rank: age }))();
  expect(() => person.age).toThrow(a.AttributeError);
  person.age = 30;
  person.rank = 1;
  expect(() => (person.age = -1)).toThrow(/Person\.age/);
  expect(person.age).toBe(30);
  a.unset(person, 'age');
  expect(lines).toEqual([
    'set Person.age 30',
    'set Person.rank 1',
    'get Person.age 30',
    'delete Person.age undefined',
  ]);
});

test("logs what a field stored and never its input, through another wrapper's too", () => {
  const { lines, log } = recorder();
  const masked = a.string({ convert: (text: unknown) => '*'.repeat(String(text).length) });
  a.define({}, { pin: a.logged(a.logged(masked, log), log) }).pin = '1234';
  expect(lines).toEqual(['set Object.pin ****', 'set Object.pin ****']);
});

test('does not read any other descriptor back', () => {
  const { lines, log } = recorder();
  a.define({}, { sink: a.logged(a.property<number, object>({ set() {} }), log) }).sink = 3;
  expect(lines).toEqual(['set Object.sink 3']);
});

test('keeps the nature of the inner descriptor', () => {
  const { lines, log } = recorder();
  let count = 0;
  const Box = a.define(class Box {}, {
    id: a.logged(
      a.lazy(() => ++count),
      log,
    ),
    zero: a.logged(
      a.staticMethod(() => 0),
      () => {},
    ),
  });
  const box = new Box();
  expect([box.id, Box.zero()]).toEqual([1, 0]);
  box.id = 9;
  expect(box.id).toBe(9);
  a.unset(box, 'id');
  expect(box.id).toBe(2);
  expect(lines).toEqual(['get Box.id 1', 'delete Box.id undefined', 'get Box.id 2']);
});

test('a logged field is a field of its model', () => {
  const { lines, log } = recorder();
  class Book extends a.model({ price: a.logged(a.number({ min: 0 }), log) }) {}
  expect(Book.safeParse({ price: -1 }).success).toBe(false);
  const book = new Book({ price: 1 });
  book.price = 2;
  expect(book.toJSON()).toEqual({ price: 2 });
  expect(lines).toContain('set Book.price 2');
});

test('refuses bad arguments', () => {
  expect(() => a.logged({}, () => {})).toThrow('expected a field or a descriptor');
  expect(() => a.logged(a.number(), undefined as never)).toThrow('logged: expected a function');
});
