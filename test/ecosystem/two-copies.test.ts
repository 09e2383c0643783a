import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as attrium from 'attrium';
import { afterAll, expect, test, vi } from 'vitest';
import { createConsumer } from '../project/consumer.js';

// An application with its own attrium, and a plugin that brings another.
const { folder, installed, remove } = createConsumer(fileURLToPath(new URL('.', import.meta.url)));
afterAll(remove);
const plugin = join(folder, 'node_modules', 'plugin');
cpSync(installed, join(plugin, 'node_modules', 'attrium'), { recursive: true });
const load = (from: string): typeof attrium => createRequire(join(from, 'index.js'))('attrium');
const [one, other] = [load(folder), load(plugin)];

class Line extends other.model({ count: other.integer({ min: 1 }) }) {}

class Order extends one.model(
  { name: other.string({ minLength: 1 }), lines: one.list(Line), tags: other.list(one.string()) },
  { invariants: { small: ({ lines }) => lines.reduce((sum, line) => sum + line.count, 0) < 10 } },
) {}

const order = () => new Order({ name: 'x', lines: [{ count: 1 }], tags: [] });

test('the copies are two, and each knows the errors of the other', () => {
  expect(one.model).not.toBe(other.model);
  for (const { ValidationError, AttributeError } of [one, other]) {
    expect(() => new Line({ count: 0 })).toThrow(ValidationError);
    expect(() => Order.parse({})).toThrow(ValidationError);
    expect(() => one.unset({}, 'absent' as never)).toThrow(AttributeError);
    expect(() => other.unset({}, 'absent' as never)).toThrow(AttributeError);
  }
});

test('fields and models of one stand in a model of the other', () => {
  const { error } = Order.safeParse({ name: '', lines: [{ count: 0 }], tags: [1] });
  expect(error?.issues.map(({ path }) => path.join('.'))).toEqual([
    'name',
    'lines.0.count',
    'tags.0',
  ]);
  const made = order();
  expect(() => made.tags.push(1 as never)).toThrow('Order.tags[0]: expected a string, got 1');
  expect(() => ((made.lines[0] as Line).count = 10)).toThrow('expected "small" to hold');
  expect(made.toJSON()).toEqual({ name: 'x', lines: [{ count: 1 }], tags: [] });
});

test('the functions of one work on the instances of the other', () => {
  const made = order();
  const listener = vi.fn();
  other.watch(made, listener);
  const failing = () => {
    one.assign(made.lines[0] as Line, { count: 5 });
    made.tags.push('lost');
    throw new Error('never mind');
  };
  expect(() => other.transaction(failing)).toThrow('never mind');
  expect(other.equals(made, order())).toBe(true);

  other.assign(made, { name: 'y' });
  expect(listener.mock.calls).toEqual([[[{ path: ['name'], from: 'x', to: 'y' }]]]);
  expect(other.snapshot(made)).toBe(one.snapshot(made));
  expect(other.copy(made)).toStrictEqual(made);
  expect(other.help(Order)).toBe(one.help(Order));
  expect(other.toJsonSchema(Order)).toEqual(one.toJsonSchema(Order));
  expect(other.standard(Order)['~standard'].validate(made.toJSON())).toEqual({ value: made });
});

test('a translation set through one holds for both', ({ onTestFinished }) => {
  onTestFinished(() => one.configure({ messages: {} }));
  one.configure({ messages: { min: 'zu klein' } });
  expect(() => new Line({ count: 0 })).toThrow('Line.count: zu klein');
});
