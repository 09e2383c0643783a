import * as a from 'attrium';
import { expect, test } from 'vitest';

interface Cell {
  raw?: number;
}

const readOnly = a.property({ get: (cell: Cell) => cell.raw, doc: 'The value' });

test('getter, setter and deleter give changed copies', () => {
  const full = readOnly
    .setter((cell, value) => (cell.raw = value))
    .deleter((cell) => delete cell.raw);
  const doubled = full.getter((cell) => (cell.raw ?? 0) * 2);
  const cell = a.define({} as Cell, { readOnly, full, doubled });
  cell.full = 2;
  expect([cell.readOnly, cell.full, cell.doubled]).toEqual([2, 2, 4]);
  a.unset(cell, 'doubled');
  expect([cell.raw, doubled.doc]).toEqual([undefined, 'The value']);
  expect(() => Object.assign(cell, { readOnly: 1 })).toThrow('Object.readOnly is read-only');
});

test('a shared property names the attribute that refused', () => {
  const sink = a.property({ set() {} });
  const pipe = new (a.define(class Pipe {}, { left: sink, right: sink }))();
  expect(() => pipe.left).toThrow('Pipe.left cannot be read');
  expect(() => pipe.right).toThrow('Pipe.right cannot be read');
  expect(() => a.unset(pipe, 'left')).toThrow('Pipe.left cannot be deleted');
});

test('refuses what is no callback', () => {
  expect(() => a.property((() => 1) as never)).toThrow('expected { get, set, delete, doc }');
  expect(() => a.property({ get: 1 } as never)).toThrow('option get: expected function, got 1');
  expect(() => a.property({ getter() {} } as never)).toThrow('unknown option "getter"');
  expect(() => readOnly.setter(undefined as never)).toThrow('expected a function');
});
