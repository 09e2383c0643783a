// Models and input as source text, for the report of a failure.
import { leftOutOf, optionsOf, ownPartsOf } from './declare.js';
import { Node } from './naive.js';
import type { Rule, Shape } from './shapes.js';

export function printInput(input): string {
  if (input instanceof Node) return input.variable;
  if (Array.isArray(input)) return `[${input.map(printInput).join(', ')}]`;
  if (typeof input !== 'object' || !input)
    return typeof input === 'string' ? `'${input}'` : String(input);
  const entries = Object.entries(input).map(([key, part]) => `${key}: ${printInput(part)}`);
  return `{ ${entries.join(', ')} }`;
}

const printRule = ({ max, not, refusesNull, reads }: Rule) =>
  `total({ max: ${max}, not: ${not}, refusesNull: ${refusesNull}, by: '${reads}' })`;

export function printModels(models: Shape[]): string[] {
  const lines = [];
  const names = new Map<Shape, string>();

  function printTarget(target: Shape): string {
    if (target.kind === 'model') return target.name;
    if (!names.has(target)) {
      names.set(target, `F${names.size}`);
      lines.push(`const ${names.get(target)} = ${printField(target)};`);
    }
    return names.get(target);
  }

  function printField(shape: Shape): string {
    const { kind, parts, check, fallback } = shape;
    if (kind === 'model') return shape.name;
    const options = Object.entries(optionsOf(shape)).map(
      ([key, to]) => `${key}: ${printInput(to)}`,
    );
    if (check) options.push(`check: ${printRule(check)}`);
    if (fallback) options.push(`fallback: () => (${printInput(fallback)})`);
    const last = options.length ? [`{ ${options.join(', ')} }`] : [];
    const call = (name, ...first) => `a.${name}(${[...first, ...last].join(', ')})`;
    if (kind === 'tag') return call('oneOf', `['${shape.name}']`);
    if (kind === 'null') return call('oneOf', '[null]');
    if (kind === 'ref')
      return call(kind, `${shape.isDirect ? '' : '() => '}${printTarget(parts[0])}`);
    if (kind === 'tuple' || kind === 'union')
      return call(kind, `[${parts.map(printField).join(', ')}]`);
    return call(kind, ...parts.map(printField));
  }

  for (const model of models) {
    const { base, source, name, frozen, keeps, computed } = model;
    const { fields, invariants } = ownPartsOf(model);
    const members = fields.map(([key, shape]) => `  ${key}: ${printField(shape)},`);
    const options = invariants.map((rule) => `invariants: { ${name}: ${printRule(rule)} }`);
    if (computed) members.push(`  tally: computedTally(${printInput(computed)}),`);
    const parent = source ? `a.omit(${source.name}, ${printInput(leftOutOf(source))})` : base?.name;
    if (frozen && !parent) options.push('frozen: true');
    if (model.enumerable && !parent) options.push('enumerable: true');
    if (keeps && !parent) options.push("unknown: 'keep'");
    const opening = `const ${name} = ${parent ? `${parent}.extend` : 'a.model'}({`;
    lines.push(opening, ...members, options.length ? `}, { ${options.join(', ')} });` : '});');
  }
  return lines;
}
