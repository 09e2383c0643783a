/** The most significant digits that a double is sure to keep. */
export const DOUBLE_DIGITS = 15;

/** A number written in decimal: its significant digits, and the power of ten that the last counts. */
interface Digits {
  readonly negative: boolean;
  readonly digits: string;
  readonly power: number;
}

/** Takes a number apart, whether it is written with an exponent or without. */
export function digitsOf(number: unknown): Digits {
  const [mantissa = '', exponent = 0] = String(number).split(/e/i);
  const [whole = '', fraction = ''] = mantissa.replace('-', '').split('.');
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  if (!end) return { negative: false, digits: '', power: 0 };
  const power = Number(exponent) - fraction.length + all.length - end;
  return { negative: mantissa.startsWith('-'), digits: all.slice(0, end), power };
}

/** Whether two numbers are the same, however they are written. */
function sameDigits(left: unknown, right: unknown): boolean {
  const [one, other] = [digitsOf(left), digitsOf(right)];
  return (
    one.negative === other.negative && one.digits === other.digits && one.power === other.power
  );
}

/** Whether the text of a number has the same value after its way through a double. */
export function fitsDouble(text: string): boolean {
  return sameDigits(text, Number(text));
}
