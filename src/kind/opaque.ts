import { assertArgument } from '../base/arguments.js';
import { type Class, LAYOUT } from '../base/protocol.js';
import { clone } from '../field/clone.js';
import { dataFromCells } from '../field/data-cells.js';
import { createField } from '../field/field.js';
import { fieldOptions } from '../field/options.js';
import { rule } from '../field/rule.js';
import { spell } from '../field/spell.js';
import type { Exact, FieldFactory, FieldOptions, FieldWith } from '../field/types.js';

/** Plain data counts by its content, and an instance of a class as itself. */
function identity(stored: unknown): string {
  return spell(stored, true);
}

/** A field that takes anything, `undefined` included, and holds it as it is. */
export const unknown: FieldFactory<unknown> = (given?: unknown) => {
  const options = fieldOptions<FieldOptions>('unknown', given);
  const fromCells = dataFromCells(options);
  return createField(
    { kind: 'unknown', byReference: true, judgesMissing: true, toJson: clone, identity, fromCells },
    options,
  );
};

type Documented = { [LAYOUT]?: { toJson(instance: object, depth: number): unknown } };

type InstanceOf<Given> = Given extends readonly (infer One)[]
  ? InstanceOf<One>
  : Given extends Class<infer Instance>
    ? Instance
    : never;

/** A field that holds an instance of a class, or of one of several, as it is. */
export function instanceOf<
  const Given extends Class | readonly Class[],
  Self = unknown,
  const Options = unknown,
>(
  classes: Given,
  options?: Exact<Options, FieldOptions<InstanceOf<Given>, InstanceOf<Given>, Self>>,
): FieldWith<InstanceOf<Given>, InstanceOf<Given>, InstanceOf<Given>, Options, Self> {
  const values = [classes].flat() as Class[];
  const listed =
    values.length &&
    values.every((one) => one?.[Symbol.hasInstance] && (typeof one === 'object' || one.prototype));
  assertArgument(listed, 'instanceOf', 'expected a class or an array of classes');
  const names = values.map((one) => one.name).join(' or ');
  const test = (value: unknown): boolean => values.some((one) => value instanceof one);
  return createField(
    {
      kind: 'instanceOf',
      byReference: true,
      values,
      identity,
      // A model goes through its own JSON here, where the depth is counted: it may link back.
      toJson: (stored: Documented, depth) => stored[LAYOUT]?.toJson(stored, depth) ?? stored,
      rules: [rule('type', `an instance of ${names}`, names, test)],
    },
    fieldOptions('instanceOf', options),
  );
}
