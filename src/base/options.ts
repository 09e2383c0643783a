import { assertArgument } from './arguments.js';
import { isOfBuiltIn } from './data.js';
import type { Properties } from './protocol.js';
import { show } from './show.js';

/**
 * What each option may be, as alternatives joined by `|`: a result of `typeof`, a text in single
 * quotes, `array`, `RegExp`, `a count` or `any`.
 */
export type OptionTypes = Readonly<Record<string, string>>;

function fits(value: unknown, type: string): boolean {
  if (type === 'a count') return Number.isInteger(value) && (value as number) >= 0;
  if (type === 'number') return Number.isFinite(value);
  if (type === 'array') return Array.isArray(value);
  if (type === 'RegExp') return isOfBuiltIn(value, type);
  return type === 'any' || type === `'${String(value)}'` || type === typeof value;
}

/** A frozen copy of the options that are not `undefined`, after refusing any that is wrong. */
export function readOptions<Options>(
  subject: string,
  options: Options | undefined,
  types: OptionTypes,
): Options {
  const given = options ?? {};
  const known = (): string => Object.keys(types).join(', ');
  if (typeof given !== 'object' || Array.isArray(given)) {
    assertArgument(false, subject, `expected { ${known()} }, got ${show(given)}`);
  }
  const copy: Properties = {};
  for (const [name, value] of Object.entries(given)) {
    const type = Object.hasOwn(types, name) && types[name];
    if (!type) assertArgument(type, subject, `unknown option ${show(name)}; known: ${known()}`);
    if (value === undefined) continue;
    if (!type.split('|').some((one) => fits(value, one))) {
      assertArgument(false, subject, `option ${name}: expected ${type}, got ${show(value)}`);
    }
    copy[name] = value;
  }
  return Object.freeze(copy) as Options;
}
