import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';

class Chip {
  word = 0;
  traffic: string[] = [];
  read(address: number) {
    this.traffic.push(`read ${address}`);
    return this.word;
  }
  write(address: number, value: number) {
    this.traffic.push(`write ${address}`);
    this.word = value;
  }
}

test('any bit range agrees with the same edit on a string of bits', () => {
  const bit = fc.nat(31);
  const word = fc.nat(2 ** 32 - 1);
  const agrees = fc.property(bit, bit, word, word, (one, other, before, source) => {
    const [low, high] = [Math.min(one, other), Math.max(one, other)];
    const digits = (value: number) => value.toString(2).padStart(32, '0');
    const [from, to] = [31 - high, 32 - low];
    const part = digits(source).slice(from, to);
    const chip = a.define(new Chip(), { range: a.register(0, { bits: [low, high] }) });
    chip.word = before;
    chip.range = Number.parseInt(part, 2);
    expect(digits(chip.word)).toBe(digits(before).slice(0, from) + part + digits(before).slice(to));
    expect(chip.range).toBe(Number.parseInt(part, 2));
  });
  fc.assert(agrees, { seed: 32, numRuns: 500, examples: [[0, 31, 0, 2 ** 32 - 1]] });
});

test('a whole register is written without a read, and reads as unsigned', () => {
  const chip = a.define(new Chip(), { data: a.register(8) });
  chip.data = 1;
  expect(chip.traffic).toEqual(['write 8']);
  chip.word = -1;
  expect(chip.data).toBe(0xffff_ffff);
});

test.each([8, -1, 1.5, Number.NaN, '1', true, 1n])('refuses %s before any traffic', (value) => {
  const chip = a.define(new Chip(), { mode: a.register(0, { bits: [4, 6] }) });
  expect(() => (chip.mode = value as number)).toThrow('Chip.mode: expected an integer from 0 to 7');
  expect(chip.traffic).toEqual([]);
});

test('holds to its access, under the name of each attribute', () => {
  const status = a.register(0, { access: 'read-only' });
  const command = a.register(4, { access: 'write-only' });
  const chip = a.define(new Chip(), { status, again: status, command });
  expect(() => Object.assign(chip, { status: 1 })).toThrow('Chip.status is read-only');
  expect(() => Object.assign(chip, { again: 1 })).toThrow('Chip.again is read-only');
  expect(() => chip.command).toThrow('Chip.command is write-only');
  expect(() => a.unset(chip, 'command')).toThrow(a.AttributeError);
  expect(chip.traffic).toEqual([]);
});

test('reports a device that does not answer with a word', () => {
  const data = a.register(2, { bits: [0, 3] });
  expect(() => a.define({} as Chip, { data }).data).toThrow('to have a read method');
  const chip = a.define(Object.assign(new Chip(), { word: Promise.resolve(1) }), { data });
  expect(() => (chip.data = 1)).toThrow(
    'read(2) to give a 32-bit integer, got an instance of Promise',
  );
  expect(chip.traffic).toEqual(['read 2']);
});

test.each([
  [-1, {}],
  [0.5, {}],
  [0, { bits: [4, 3] }],
  [0, { bits: [0, 32] }],
  [0, { bits: [1] }],
  [0, { bits: null }],
  [0, { access: 'read' }],
  [0, { bit: [0, 1] }],
])('refuses the declaration %s, %j', (address, options) => {
  expect(() => a.register(address, options as never)).toThrow(/^register: /);
});
