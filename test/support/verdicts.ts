import { readFileSync } from 'node:fs';
import { ValidationError } from 'attrium';
import { expect } from 'vitest';
import { dataPath } from './data.js';
import { holderOf, takes } from './holder.js';

/** Expects a field to take each good value, and to refuse each bad one on parse and on a write. */
export function expectVerdicts(field, good: unknown[], bad: unknown[]) {
  expect(good.filter(takes(field))).toEqual(good);
  expect(bad.filter(takes(field))).toEqual([]);
  const holder = holderOf(field).parse({ value: good[0] });
  for (const value of bad) expect(() => (holder.value = value)).toThrow(ValidationError);
}

/** Expects a field to judge each string of a format as the JSON Schema Test Suite does. */
export function expectSuiteAgrees(format: string, field) {
  const groups = JSON.parse(readFileSync(dataPath('json-schema-suite', `${format}.json`), 'utf8'));
  const cases = groups.flatMap(({ tests }) => tests).filter(({ data }) => typeof data === 'string');
  expect(cases.length).toBeGreaterThan(20);
  expect(cases.filter(({ data, valid }) => takes(field)(data) !== valid)).toEqual([]);
}
