// The generated parser of a union.

import { append } from '../base/data.js';
import { literal } from '../base/generate.js';
import type { Properties } from '../base/protocol.js';
import type { Shape, Source } from '../value/source.js';
import type { Parse, RuntimeField } from '../value/spec.js';
import { OPTION } from '../value/symbols.js';
import { acceptCode, glueScope, passesCode, readCode } from './accept-code.js';

/** What tells the option for an input without any attempt. */
export interface UnionShortcuts {
  readonly options: readonly RuntimeField[];
  /** For each option, whether its values are stored without its number. */
  readonly isBare: readonly boolean[];
  readonly tag: RuntimeField | undefined;
  /** The values of the tag that leave one option. */
  readonly routes: ReadonlyMap<unknown, number>;
  /** Takes over a record whose tag has another value. */
  parseTagged(input: Properties, found: unknown, source: Source, depth: number): unknown;
}

/** A parser that goes at once to the option that the first option's type, or a tag, leaves. */
export function generateUnionParser(
  { options, isBare, tag, routes, parseTagged }: UnionShortcuts,
  shape: Shape,
  general: Parse,
): Parse | undefined {
  const scope = glueScope({ general, OPTION, parseTagged });
  const acceptAs = (option: number): string => {
    const wrapped = `input == null ? input : { [OPTION]: ${option}, value: input }`;
    return `${acceptCode(scope, options[option] as RuntimeField, 'input', shape, isBare[option] ? '' : 'return input;')}
        return ${isBare[option] ? 'input' : wrapped};`;
  };
  const labels = new Map<number, string[]>();
  for (const [value, option] of routes) append(labels, option, `case ${literal(value)}:`);
  const cases = [...labels].map(([option, own]) => `${own.join(' ')} {\n${acceptAs(option)}\n}`);
  const byTag = (field: RuntimeField): string => `if (isRecord(input)) {
      const tag = ${readCode('input', shape === 'values' ? [field.name] : field.path)};
      switch (tag) {
        ${cases.join('\n')}
      }
      return parseTagged(input, tag, source, partDepth);
    }`;
  const [first] = options as [RuntimeField];
  const passes = isBare[0] && passesCode(scope, first, 'input', shape);
  return scope.run(
    'union',
    `return function parseUnion(input, source, partDepth) {
        let prepared;
        ${passes ? `if (${passes}) return input;` : ''}
        ${tag ? byTag(tag) : ''}
        return general(input, source, partDepth);
      };`,
  );
}
