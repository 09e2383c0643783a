import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holderOf, takes, textReader } from '../../test/support/holder.js';
import { passesSchema, schemaTest } from '../../test/support/passes-schema.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const MONEY = { precision: 6, scale: 2 };

test.each([
  [MONEY, 19.9, '19.90'],
  [MONEY, '0019.900', '19.90'],
  [MONEY, '-0.0', '0.00'],
  [MONEY, -0.07, '-0.07'],
  [MONEY, '9999', '9999.00'],
  [{ precision: 2, scale: 2 }, '0.5', '0.50'],
  [{ precision: 3 }, '120.0', '120'],
  [{}, '1.50', '1.50'],
  [{}, '12345678901234567890.123456789', '12345678901234567890.123456789'],
  [{}, 1.5e-7, '0.00000015'],
  [{}, Number.MAX_SAFE_INTEGER, '9007199254740991'],
])('with %j, %j reads as %j and is that in JSON', (options, value, text) => {
  const holder = holderOf(a.decimal(options)).parse({ value });
  expect([holder.value, holder.toJSON().value]).toEqual([text, text]);
});

test('it never rounds, and takes no number that may have been rounded', () => {
  const price = holderOf(a.decimal(MONEY)).parse({ value: 1 });
  expect(errorOf(() => (price.value = '1.005')).message).toContain(
    'expected at most 2 digits after the point, got "1.005"',
  );
  expect(errorOf(() => (price.value = 10_000)).message).toContain('at most 4 digits before');
  expect(price.value).toBe('1.00');
  const numbers = [0.1 + 0.2, 2 ** 53, 1e21, Number.NaN, Infinity];
  const others = [
    '',
    'e3',
    '1e',
    '1e1000',
    '.5',
    '1.',
    '+1',
    ' 1',
    '1,5',
    '1\n',
    '9'.repeat(5000),
    true,
    ['1'],
  ];
  expect([...numbers, ...others].filter(takes(a.decimal()))).toEqual([]);
});

test('limits and multiples agree with arithmetic on whole numbers', () => {
  const text = (units) => String(units + 10n ** 25n).replace(/\d{5}$/, '.$&');
  const units = fc.bigInt({ min: -40n, max: 40n });
  const property = fc.property(units, units, fc.boolean(), (value, limit, negative) => {
    const sign = negative ? '-' : '';
    const fits = (options) => takes(a.decimal(options))(sign + text(value));
    expect(fits({ min: sign + text(limit) })).toBe(negative ? value <= limit : value >= limit);
    expect(fits({ lt: sign + text(limit) })).toBe(negative ? value > limit : value < limit);
    expect(fits({ multipleOf: 0.00025 })).toBe(value % 25n === 0n);
  });
  fc.assert(property, { seed: 3 });
  expect(['9.99', '10', '-0.01', '0'].map(takes(a.decimal({ gt: 0, max: 9.99 })))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each([0, '-0.00'])('a limit of %s goes by the sign, which zero does not have', (zero) => {
  const texts = ['-10', '-0.01', '-0.00', '0', '00.0', '0.01', '010'];
  const taken = (limit: object) => texts.filter(takes(a.decimal(limit)));
  expect(taken({ gt: zero })).toEqual(['0.01', '010']);
  expect(taken({ lt: zero })).toEqual(['-10', '-0.01']);
  expect(taken({ min: zero, max: zero })).toEqual(['-0.00', '0', '00.0']);
});

test('values are equal by their meaning', () => {
  const Once = holderOf(a.decimal({ once: true }));
  const once = new Once({ value: '1.50' });
  once.value = '1.5';
  expect(a.equals(once, new Once({ value: 1.5 }))).toBe(true);
  expect(a.equals(new Once({ value: '10' }), new Once({ value: '1' }))).toBe(false);
  const Unique = holderOf(a.list(a.decimal(), { unique: true }));
  expect(issuesOf(() => new Unique({ value: ['2', '2.0'] }))).toEqual(['value.1 unique']);
});

test.each([
  ['1.234,5', { decimal: ',' }, '1234.50'],
  [' +.5 ', {}, '0.50'],
  ['−12.', {}, '-12.00'],
  ['25E-2', {}, '0.25'],
  ['1e3', {}, '1000.00'],
  ['1.2E+3', {}, { refused: 'type' }],
  ['1.500', {}, { refused: 'decimal' }],
  ['1.500', { decimal: '.' }, '1.50'],
])('the text %j with %j gives %j', (text, options, result) => {
  expect(textReader(a.decimal(MONEY), options)(text)).toEqual(result);
});

test('a declaration that leaves no value is refused', () => {
  const wrong = [{ scale: 3, precision: 2 }, { precision: 0 }, { min: 'x' }, { multipleOf: '0.0' }];
  for (const options of [...wrong, { min: '10', max: '9' }]) {
    expect(() => a.decimal(options)).toThrow(TypeError);
  }
});

schemaTest.each([{}, MONEY, { scale: 1 }, { precision: 2 }, { precision: 2, scale: 2 }])(
  'with %j, the schemas agree with the model on text and on its output',
  (options) => {
    const Holder = holderOf(a.decimal(options));
    const [input, output] = ['input', 'output'].map((io) => passesSchema(a.decimal(options), io));
    for (const value of fc.sample(fc.stringMatching(/^-?[07]{0,5}\.?[05]{0,3}$/), {
      seed: 5,
      numRuns: 300,
    })) {
      const { success, data } = Holder.safeParse({ value });
      expect(input(value), value).toBe(success);
      if (success) expect(output(data.toJSON().value), value).toBe(true);
    }
    expect([input(0), output(0)]).toEqual([true, false]);
  },
);

test('it reads the exponents that Python and decimal.js write', () => {
  const texts = ['1E-7', '-1.50e-3', '1.5E+3', '0E-8', '1e3'];
  expect(texts.map((text) => a.parse(a.decimal(), text))).toEqual([
    '0.0000001',
    '-0.00150',
    '1500',
    '0.00000000',
    '1000',
  ]);
  expect(issuesOf(() => a.parse(a.decimal({ scale: 2 }), '1E-7'))).toEqual(['format']);
  expect(textReader(a.decimal())('9.78044E+12')).toEqual({ refused: 'type' });
});
