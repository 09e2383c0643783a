import { assertArgument } from '../base/arguments.js';
import { type Class, LAYOUT } from '../base/protocol.js';
import { createLeaf } from '../field/field.js';
import type { Exact, FieldFactory, FieldWith } from '../field/types.js';
import { dataFromCells } from '../text/data.js';
import { canonicalText } from '../value/canonical.js';
import { clone } from '../value/clone.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';

/** Plain data counts by its content, and an instance of a class as itself. */
function identity(stored: unknown): string {
  return canonicalText(stored, true);
}

/** A field that takes anything, `undefined` included, and holds it as it is. */
export const unknown: FieldFactory<unknown> = (given?: unknown) => {
  const options = fieldOptions<FieldOptions>('unknown', given);
  return createLeaf(
    {
      kind: 'unknown',
      withOptions: unknown,
      text: { fromCells: dataFromCells(options) },
      takesUndefined: true,
      holdsDoubles: true,
      byReference: true,
      identity,
      toJson: clone,
    },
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
  return createLeaf(
    {
      kind: 'instanceOf',
      showsType: true,
      byReference: true,
      identity,
      // A model goes through its own JSON here, where the depth is counted: it may link back.
      toJson: (stored: Documented, depth) => stored[LAYOUT]?.toJson(stored, depth) ?? stored,
      type: rule('type', `an instance of ${names}`, names, test),
    },
    fieldOptions('instanceOf', options),
  );
}
