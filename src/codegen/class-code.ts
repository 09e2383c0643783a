// V8 keeps one record of the types seen for each place in the source. An accessor or constructor
// that all classes shared would have seen them all, and be several times slower than a hand-written
// one. So each model gets its own.

import type { Accessor } from '../descriptor/install.js';
import type { Layout, ModelType } from '../instance/layout.js';
import { BLANK } from '../load/class-plan.js';
import { orThrow, underway } from '../load/construct.js';
import { JSON_DATA } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { glueScope } from './accept-code.js';
import { accessorCode, ON_MODEL } from './accessor-code.js';
import { initialise, LOADERS } from './loaders.js';

/** A class without its members, and the quick forms of some of them. */
export interface ClassParts {
  type: ModelType;
  /** One accessor for each of the fields that were asked for. */
  accessors: Accessor[];
  parse?(this: ModelType, data: unknown): unknown;
}

/**
 * Generates the class for a model, with accessors for `fields` and a quick form of `parse`;
 * `undefined` where that is off.
 */
export function generateClass(
  Parent: ModelType | undefined,
  layout: Layout,
  fields: readonly RuntimeField[],
  parse: ClassParts['parse'],
): ClassParts | undefined {
  if (!layout.compile) return undefined;
  const scope = glueScope({
    Parent,
    BLANK,
    LOADERS,
    JSON_DATA,
    underway,
    initialise,
    orThrow,
    parse,
  });
  // V8 makes room in an instance for each `this.name = …` that it sees in the constructor. Without
  // that room, slots under symbols turn a wide instance into a dictionary.
  const room = `if (false) ${'this.slot = '.repeat(Math.min(fields.length + 2, 250))}0;`;
  const type = Parent
    ? `class extends Parent {
        constructor(...args) {
          super(...args);
          ${room}
        }
      }`
    : `class {
        constructor(input) {
          if (input !== BLANK) return start(this, new.target, input);
          ${room}
        }
      }`;
  return scope.run(
    'model',
    `function start(instance, type, input) {
      const loaders = type[LOADERS];
      if (loaders?.type !== type || underway.pending !== undefined || input === undefined) return initialise(instance, type, input);
      const result = loaders.values(input, VALUES, 0, instance);
      return result === instance ? result : orThrow(type, result);
    }
    return {
      type: ${type},
      parse(data) {
        const loaders = this?.[LOADERS];
        if (loaders === undefined || loaders.type !== this) return parse.call(this, data);
        const result = loaders.json(data, JSON_DATA, 0);
        return result instanceof Refusal ? orThrow(this, result) : result;
      },
      accessors: [
        ${fields.map((field) => accessorCode(scope, field, ON_MODEL)).join(',\n')}
      ],
    };`,
  );
}
