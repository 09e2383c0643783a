import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from './field.js';
import { WRITE } from './slot.js';

/** The variables of generated code, by name. `names` has those that `bind` gave, by value. */
export type Scope = Properties & { names: Map<unknown, string> };

/** A scope that starts with the variables which the code calls by their own names. */
export function scopeOf(variables: Properties): Scope {
  return { ...variables, names: new Map() };
}

/** Gives a value a name in generated code. */
export function bind(scope: Scope, value: unknown): string {
  const name = scope.names.get(value) ?? `_${scope.names.size}`;
  scope.names.set(value, name);
  scope[name] = value;
  return name;
}

/** An expression that tells whether `variable` passes a field's rules. */
function passesCode(scope: Scope, field: RuntimeField, variable: string): string {
  const tests = field.rules.map(
    ({ test, inline }) => inline?.(variable) ?? `${bind(scope, test)}(${variable})`,
  );
  return tests.join('&&') || 'true';
}

/** Whether a value that is not stored as it is will be refused: nothing can mend it. */
export function isFinal(field: RuntimeField): boolean {
  return field.direct && !field.makeDefault;
}

/** An expression that tells whether `variable` is not yet the field's stored form. */
export function unsettledCode(scope: Scope, field: RuntimeField, variable: string): string {
  const skips = [
    field.omissible && `${variable}===undefined`,
    field.options.nullable && `${variable}===null`,
    field.direct && passesCode(scope, field, variable),
  ];
  return `!(${skips.filter(Boolean).join('||') || false})`;
}

/**
 * A statement that turns the input in `variable` into its stored form, and runs `onRefusal` if
 * that is a `Refusal`. It calls the field's own closures where that skips nothing of `accept`.
 * `source`, `next` (the depth) and `Refusal` must be in reach, and the source must not be text.
 */
export function acceptCode(
  scope: Scope,
  field: RuntimeField,
  variable: string,
  onRefusal: string,
): string {
  const { spec } = field;
  const call = `(${variable},source,next)`;
  let accept = `${bind(scope, field)}.accept${call}`;
  if (spec.parse && field.plain && !field.sensitive) {
    accept = `${variable}!=null&&${passesCode(scope, field, variable)}?${bind(scope, spec.parse)}${call}:${accept}`;
  }
  const failed = unsettledCode(scope, field, variable);
  // Where nothing can mend a failure the code does not return, so V8 need not box a number for it.
  if (isFinal(field)) return `if(${failed}){${variable}=${accept};${onRefusal}}`;
  return `if(${failed}&&(${variable}=${accept})instanceof Refusal)${onRefusal};`;
}

/** Whether an instance may have no value for a field. */
export function mayBeAbsent({ options, spec }: RuntimeField): unknown {
  return options.optional || options.fallback || spec.judgesMissing;
}

/** What an accessor may take for granted on the class that gets it. */
interface Home {
  /** An expression that tells whether nothing else needs to know of a write. */
  quiet: string;
  /** One that tells the same of handing out a value that can change inside. */
  open?: string;
  /** Whether a constructor has filled the slots. */
  filled?: boolean;
}

/** A field's accessor, which does at once what `get` and `set` would do in the usual case. */
export function accessorCode(
  scope: Scope,
  field: RuntimeField,
  { quiet, open = quiet, filled }: Home,
): string {
  const { deprecated, fallback } = field.options;
  const { read } = field.spec;
  const self = bind(scope, field);
  const slot = `this[${bind(scope, field.slot)}]`;
  const value = read
    ? `v===null?v:${bind(scope, read)}(v,this,${JSON.stringify(field.name)})`
    : 'v';
  const bare = field.omissible && !fallback;
  const get = `const v=${slot};if(v!==undefined&&v!==ABSENT)return ${value};${bare ? 'return;' : ''}`;
  const set = `if(${passesCode(scope, field, 'v')}){if(${quiet})${slot}=v;else this[${bind(scope, WRITE)}](${self},v)}else `;
  const direct = field.direct && !field.fussy;
  const always = filled && !(read || field.deep || deprecated || mayBeAbsent(field));
  const getter = always
    ? `return ${slot}`
    : `if(${deprecated ? false : field.deep ? open : true}){${get}}return ${self}.get(this)`;
  return `{get(){${getter}},set(v){${direct ? set : ''}${self}.set(this,v)}}`;
}
