// The generated loader of one class, for one shape of input. What is rare stays out of it, because
// V8 inlines it into its callers only while it is short.

import { holdsData } from '../base/data.js';
import type { Scope } from '../base/generate.js';
import { nameOf, type Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { hasRules } from '../instance/layout.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { BLANK, type ClassPlan } from '../load/class-plan.js';
import { complete, construct, refusalOf } from '../load/construct.js';
import { load, resumeLoad } from '../load/load.js';
import { cellFor } from '../text/cells.js';
import type { Shape, Source } from '../value/source.js';
import type { Parse, RuntimeField } from '../value/spec.js';
import { acceptCode, glueScope, passesCode, readCode } from './accept-code.js';
import { fillCode } from './fill-code.js';

/** Statements that leave a field's stored form in `value`, or else leave the block of the fields. */
function fieldCode(
  scope: Scope,
  field: RuntimeField,
  value: string,
  shape: Shape,
  index: number,
): string {
  const read = readCode('input', shape === 'values' ? [field.name] : field.path);
  // For a record of text, `keys` has those that it spells in another way.
  const key = `keys[${index}]`;
  const respelled = shape === 'text' ? `keys.length > ${index} && ${key} ? input[${key}] : ` : '';
  const lines = [`${value} = ${respelled}${read};`];
  if (shape === 'text') {
    const condition = field.isMutable ? '' : `if (typeof ${value} !== 'string') `;
    lines.push(
      `${condition}${value} = cellFor(${scope.bind(field.name, field)}, ${value}, source, partDepth);`,
    );
  }
  const stop = `stoppedAt = ${index};\nbreak fields;`;
  const passes = passesCode(scope, field, value, shape);
  lines.push(
    passes ? `if (!(${passes})) {\n${stop}\n}` : acceptCode(scope, field, value, shape, stop),
  );
  return lines.join('\n');
}

/** Statements that make the instance from the variables `values`, and return it. */
function instanceCode(scope: Scope, { layout, runsUserCode }: ClassPlan, values: string[]): string {
  const construction = '{ plan, source, depth, known }';
  if (runsUserCode) return `return construct(${construction}, [${values.join(', ')}], instance);`;
  const hasUnbound = layout.mutableFields.length > 0 && 'depth === 0 && loading.unbound !== known';
  const hasChildrenToTie = layout.mutableFields.length > 0 && hasRules(layout);
  const needsMore =
    layout.invariants.length > 0 || layout.enumerable || hasChildrenToTie || hasUnbound;
  return `instance ??= new type(BLANK);
    ${fillCode(scope, layout, values)}
    return ${needsMore ? `${needsMore} ? complete(instance, ${construction}) : instance` : 'instance'};`;
}

/** The generated loader, unless this shape of input needs the general one for this model. */
export function generateLoader(plan: ClassPlan, shape: Shape): Parse | undefined {
  const { type, layout } = plan;
  const { fields } = layout;
  if (shape === 'values' && layout.leaders.length) return undefined;

  const resume = (
    input: Properties,
    source: Source,
    depth: number,
    stoppedAt: number,
    ...values: unknown[]
  ): unknown => resumeLoad(plan, input, source, depth, values.slice(0, stoppedAt + 1));
  const readOtherKeys = shape === 'values' ? layout.readOtherNames : layout.readOtherJsonKeys;
  const scope = glueScope({
    ...{ type, plan, BLANK, loading, cellFor },
    ...{ load, resume, readOtherKeys, refusalOf, construct, complete },
    holdsData,
    flatKeys: plan.flatKeys,
  });
  const values = fields.map(({ name }) => scope.name(name));
  const steps = fields.map((field, index) =>
    fieldCode(scope, field, `${values[index]}`, shape, index),
  );
  // A flat record of text has no key to refuse.
  if (readOtherKeys && (shape !== 'text' || layout.unknown === 'keep')) {
    steps.push(`const kept = readOtherKeys(input, depth);
      if (kept instanceof Refusal) return refusalOf(type, [${values.join(', ')}], source, kept);`);
  }
  const isUsual = [
    '(input?.constructor === Object || holdsData(input))',
    'input[INSTANCE_BRAND] === undefined',
    `depth < ${MAX_DEPTH}`,
    ...(shape === 'text' ? ['(keys = flatKeys(input, source))'] : []),
  ];
  return scope.run(
    `${nameOf(type)}_${shape}`,
    `return function ${scope.name(`load${nameOf(type)}`)}(input, source, depth, instance) {
      let keys;
      if (!(${isUsual.join(' && ')})) return load(plan, input, source, depth, instance);
      const partDepth = depth + 1, known = loading.unbound;
      var ${['prepared', 'stoppedAt', ...values].join(', ')};
      fields: {
        ${steps.join('\n')}
        ${instanceCode(scope, plan, layout.unknown === 'keep' ? [...values, 'kept'] : values)}
      }
      return resume(${['input', 'source', 'depth', 'stoppedAt', ...values].join(', ')});
    };`,
  );
}
