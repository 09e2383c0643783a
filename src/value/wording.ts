import { type Problem, Refusal, type StockCode } from '../issue/refusal.js';
import type { RuntimeField } from './spec.js';

/**
 * The wording that the option `message` of a field has for one code, if the option is an object by
 * code.
 */
export function wordingFor({ options }: RuntimeField, code: StockCode): Problem['wording'] {
  return (options.message as Partial<Record<StockCode, Problem['wording']>> | undefined)?.[code];
}

/**
 * Refuses a value that its field has accepted, for a rule that is checked elsewhere, such as
 * `once`. Only a `message` given for that code rewords it.
 */
export function refuseAs(field: RuntimeField, code: StockCode, stock: string): Refusal {
  return new Refusal([{ path: [], code, stock, wording: wordingFor(field, code) }]);
}
