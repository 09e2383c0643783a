// Parsers that are generated once they have been used a few times.

import { settings } from '../base/state.js';
import type { Shape } from '../value/source.js';
import type { Parse, Parsers, RuntimeField } from '../value/spec.js';
import { acceptCode, glueScope } from './accept-code.js';

/** Runs `general` for the first few calls. Then `upgrade` gives, and puts in place, what serves from there on. */
export function untilWarm<Args extends unknown[], Result>(
  general: (...args: Args) => Result,
  upgrade: () => (...args: Args) => Result,
): (...args: Args) => Result {
  let uses = 0;
  return (...args) => (uses++ < settings.usesBeforeGenerating ? general : upgrade())(...args);
}

/**
 * The `parse` and `parsers` of a kind. `generate` makes the parser for one shape of input when that
 * shape has come a few times, and `general` serves wherever there is none.
 */
export function lazyParsers(
  general: Parse<never>,
  generate: (shape: Shape) => Parse<never> | undefined,
  compile = settings.compile,
): { parse: Parse<never>; parsers: Parsers } {
  const parserFor = (shape: Shape): Parse<never> =>
    untilWarm(general, () => {
      parsers[shape] = (compile && generate(shape)) || general;
      return parsers[shape];
    });
  const parsers: Parsers = {
    values: parserFor('values'),
    json: parserFor('json'),
    text: parserFor('text'),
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
