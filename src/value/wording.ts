import { type Problem, Refusal, type StockCode } from '../issue/refusal.js';
import type { RuntimeField } from './spec.js';

/** What the option `message` of a field has for one rule. Text or a function has no such key. */
export function wordingFor({ options }: RuntimeField, code: StockCode): Problem['wording'] {
  return (options.message as Partial<Record<StockCode, Problem['wording']>> | undefined)?.[code];
}

/** Refuses a good value for a rule that is checked elsewhere. Only a `message` for that rule fits it. */
export function refuseAs(field: RuntimeField, code: StockCode, stock: string): Refusal {
  return new Refusal([{ path: [], code, stock, wording: wordingFor(field, code) }]);
}
