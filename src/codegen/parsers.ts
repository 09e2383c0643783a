// Parsers that are generated when they are first used.

import { settings } from '../base/state.js';
import type { Shape } from '../value/source.js';
import type { Parse, Parsers, RuntimeField } from '../value/spec.js';
import { acceptCode, glueScope } from './accept-code.js';

/**
 * The `parse` and `parsers` of a kind. `generate` makes the parser for one shape of input when that
 * shape first comes, and `general` serves wherever it makes none.
 */
export function lazyParsers(
  general: Parse<never>,
  generate: (shape: Shape) => Parse<never> | undefined,
  compile = settings.compile,
): { parse: Parse<never>; parsers: Parsers } {
  const onFirstUse =
    (shape: Shape): Parse<never> =>
    (...args) => {
      parsers[shape] = (compile && generate(shape)) || general;
      return parsers[shape](...args);
    };
  const parsers: Parsers = {
    values: onFirstUse('values'),
    json: onFirstUse('json'),
    text: onFirstUse('text'),
    inexact: general,
    read: general,
  };
  return { parsers, parse: (input, source, depth) => parsers[source.shape](input, source, depth) };
}

function generateParser(field: RuntimeField, shape: Shape): Parse | undefined {
  const scope = glueScope({});
  return scope.run(
    field.kind,
    `return function parseField(input, source, partDepth) {
      let prepared;
      ${acceptCode(scope, field, 'input', shape, 'return input;')}
      return input;
    };`,
  );
}

/** The whole of a field's `accept` as generated parsers. `field` is called on first use. */
export function parsersOf(field: () => RuntimeField): ReturnType<typeof lazyParsers> {
  return lazyParsers(
    (input, source, depth) => field().accept(input, source, depth),
    (shape) => generateParser(field(), shape),
  );
}
