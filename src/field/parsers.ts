import { acceptCode, glueScope, lazyParsers } from './glue.js';
import type { Parse, RuntimeField } from './kind.js';
import type { Shape } from './source.js';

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
