// The varied shapes as TypeScript source, for timing the compiler.
import { inspect } from 'node:util';
import { declareVaried } from './shapes.js';

function attriumField({ kind, item, values, model, shape, ...options }) {
  if (kind === 'model') return model;
  if (kind === 'list') return `a.list(${attriumField(item)})`;
  if (kind === 'oneOf') return `a.oneOf(${inspect(values)})`;
  return `a.${kind}(${Object.keys(options).length ? inspect(options) : ''})`;
}

const ZOD_KINDS = {
  string: ({ pattern, minLength, maxLength }) =>
    pattern ? `z.string().regex(${pattern})` : `z.string().min(${minLength}).max(${maxLength})`,
  number: ({ min, max }) => `z.number().min(${min}).max(${max})`,
  integer: ({ min, max }) => `z.int().min(${min}).max(${max})`,
  boolean: () => 'z.boolean()',
  oneOf: ({ values }) => `z.enum(${inspect(values)})`,
  list: ({ item }) => `z.array(${zodField(item)})`,
  model: ({ model }) => model,
};

const zodField = (rule) => ZOD_KINDS[rule.kind](rule) + (rule.optional ? '.optional()' : '');

const source = (header, field, declaration) => (count) => {
  const parts = [header];
  declareVaried(count, (shape, number) => {
    const model = `Model${number}`;
    const names = Object.keys(shape);
    const fields = names.map((name) => `${name}: ${field(shape[name])}`);
    parts.push(
      declaration(model, `{ ${fields.join(', ')} }`),
      `export function use${number}(data: unknown) {`,
      `  const value: ${model} = ${model}.parse(data);`,
      '  // @ts-expect-error',
      `  value.${names[0]} = null;`,
      `  return [${names.map((name) => `value.${name}`).join(', ')}] as const;`,
      '}',
    );
    return model;
  });
  return parts.join('\n');
};

/** By library, a function that writes a module with so many models. */
export const SOURCES = {
  attrium: source(
    "import * as a from 'attrium';",
    attriumField,
    (name, fields) => `export class ${name} extends a.model(${fields}) {}`,
  ),
  zod: source(
    "import * as z from 'zod';",
    zodField,
    (name, fields) =>
      `export const ${name} = z.object(${fields});\nexport type ${name} = z.infer<typeof ${name}>;`,
  ),
};
