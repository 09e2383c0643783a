// Generated code that accepts a value. It is only glue: it calls the field's own closures from call sites
// that belong to one class, so that V8 inlines them, and leaves all that is unusual to `accept`.

import { isInherited, isRecord, take, trimmed } from '../base/data.js';
import { literal, Scope } from '../base/generate.js';
import { INSTANCE_BRAND, NODE, type Properties } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { NO_TIE } from '../instance/tie.js';
import { Refusal } from '../issue/refusal.js';
import { readsText } from '../text/cells.js';
import { type Shape, VALUES } from '../value/source.js';
import type { RuntimeField, Stages } from '../value/spec.js';
import { ABSENT, WRITE } from '../value/symbols.js';

/** A scope with what the code from this file needs, and `variables`. */
export function glueScope(variables: Properties): Scope {
  return new Scope({
    ABSENT,
    INSTANCE_BRAND,
    NODE,
    NO_TIE,
    WRITE,
    VALUES,
    Refusal,
    activity,
    isRecord,
    take,
    trimmed,
    ...variables,
  });
}

/** Gives a closure of a field a name in generated code, such as `price_min_3`. */
export function bindPart(scope: Scope, field: RuntimeField, role: string, value: unknown): string {
  return scope.bind(`${field.name || field.kind}_${role}`, value);
}

/** An expression for the value under a path of the variable `record`, as `dig` finds it. */
export function readCode(record: string, [key, ...rest]: readonly string[]): string {
  const name = literal(key);
  const value = isInherited(`${key}`) ? `take(${record}, ${name})` : `${record}[${name}]`;
  if (!rest.length) return value;
  return `(isRecord(prepared = ${value}) ? ${readCode('prepared', rest)} : undefined)`;
}

/** The expressions that tell whether `value` passes a field's rules. */
export function ruleTests(scope: Scope, field: RuntimeField, value: string): string[] {
  return field.rules.map(({ code, test, inline }) => {
    const name = bindPart(scope, field, code, test);
    return inline?.(value, name) ?? `${name}(${value})`;
  });
}

/** The expressions that tell whether `value` is a blank that the field stores as it is. */
function blankTests(field: RuntimeField, value: string): string[] {
  return [
    ...(field.absence.storesUndefined ? [`${value} === undefined`] : []),
    ...(field.options.nullable ? [`${value} === null`] : []),
  ];
}

/** For a field that needs no more than its rules: an expression that tells whether `value` passes. */
export function passesCode(
  scope: Scope,
  field: RuntimeField,
  value: string,
  shape: Shape,
): string | undefined {
  if (shape === 'text' || field.makeDefault || !field.storesInput) return undefined;
  return [...blankTests(field, value), ruleTests(scope, field, value).join(' && ')].join(' || ');
}

/** The steps for a value that is there: the tests that let it pass, and then its stored form. */
function usualSteps(
  scope: Scope,
  field: RuntimeField,
  value: string,
  shape: Shape,
  source: string,
): { tests: string[]; stored: string } {
  const { text, prepare, parse, parsers, sort } = field.spec;
  const fromText = text?.fromText;
  const { convert, check, message } = field.options;
  const call = (role: string, closure: unknown, ...args: string[]): string =>
    `${bindPart(scope, field, role, closure)}(${args.join(', ')})`;
  const tests: string[] = [];
  let current = value;
  const step = (expression: string, test: string): void => {
    tests.push(`(prepared = ${expression}) ${test}`);
    current = 'prepared';
  };

  if (shape === 'text' && !field.isMutable) {
    tests.push(`typeof ${value} === 'string'`);
    if (fromText) {
      step(`trimmed(${value})`, "!== ''");
      step(call('fromText', fromText, current, `${source}.text`), '!= null');
    } else tests.push(`${value} !== ''`);
  } else {
    if (shape === 'text') tests.push(`typeof ${value} !== 'string'`);
    if (prepare || !field.rules.length || field.options.nullable) tests.push(`${value} != null`);
    if (convert && !field.rules.length) tests.push(`!(${value} instanceof Refusal)`);
  }
  // While a union tries its options, a model must not load the same input twice.
  if (sort === 'model') tests.push(`${source}.attempts === undefined`);
  if (prepare) step(call('prepare', prepare, current, source), '!= null');
  tests.push(...ruleTests(scope, field, current));

  let stored = current;
  if (parsers) {
    stored = `${bindPart(scope, field, 'parsers', parsers)}.${shape}(${current}, ${source}, partDepth)`;
  } else if (parse) stored = call('parse', parse, current, source, 'partDepth');
  if (check || (message && parse)) stored = call('finish', field.finish, stored);
  return { tests, stored };
}

/**
 * Statements that turn the input in the variable `value` into its stored form, and run `onRefusal`
 * if that is a `Refusal`. The variables `source`, `partDepth` and `prepared` must be in reach.
 */
export function acceptCode(
  scope: Scope,
  field: RuntimeField,
  value: string,
  shape: Shape,
  onRefusal: string,
): string {
  const { spec, options, makeDefault } = field;
  const stage = (name: keyof Stages, source = 'source'): string =>
    `${value} = ${bindPart(scope, field, name, field[name])}(${value}, ${source}, partDepth);`;
  const stopIfRefused = `if (${value} instanceof Refusal) {
    ${onRefusal}
  }`;
  const passes = passesCode(scope, field, value, shape);
  if (passes) {
    return `if (!(${passes})) {
      ${stage('accept')}
      ${onRefusal}
    }`;
  }
  // Without rules, nothing would tell what `fromText` has refused from what it has read.
  const readsTextItself = shape === 'text' && readsText(spec) && !spec.type;
  const isGuarded = field.sensitive && spec.sort !== 'model';
  if (isGuarded || readsTextItself) return `${stage('accept')}\n${stopIfRefused}`;

  // For the instances of one class V8 folds this test away, while `instanceof` walks their prototypes.
  const stopIfNoInstance = `if (${value}.constructor === Refusal) {\n${onRefusal}\n}`;
  const afterUsual =
    spec.sort === 'model' ? stopIfNoInstance : spec.parse || options.check ? stopIfRefused : '';
  const branch = (from: Shape, source: string, otherwise: string): string => {
    const { tests, stored } = usualSteps(scope, field, value, from, source);
    return `if (${tests.join(' && ')}) {
      ${stored === value ? '' : `${value} = ${stored};`}
      ${afterUsual}
    } else ${otherwise}`;
  };
  const blanks = blankTests(field, value);
  const unusual = (name: keyof Stages, source?: string): string => `{
    ${stage(name, source)}
    ${stopIfRefused}
  }`;
  let otherwise = unusual('acceptConverted');
  if (blanks.length) otherwise = `if (!(${blanks.join(' || ')})) ${otherwise}`;
  if (makeDefault && !options.convert) {
    otherwise = `if (${value} === undefined) {
      ${value} = ${bindPart(scope, field, 'default', makeDefault)}();
      ${branch('values', 'VALUES', unusual('acceptFilled', 'VALUES'))}
    } else ${otherwise}`;
  }
  const convert = options.convert ? `${stage('convert')}\n` : '';
  return convert + branch(shape, 'source', otherwise);
}
