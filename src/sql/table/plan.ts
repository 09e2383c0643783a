import { type AnyModel, type Class, type ModelStorage, storageOf } from '../../index.js';
import { byteLength, isStorable, MAX_NAME_BYTES } from '../dialect.js';
import { demand } from '../errors.js';
import { type Column, columnOf } from './column.js';

/** A table's declaration, checked, as far as it is the same in every database. */
export interface Plan {
  readonly name: string;
  readonly model: Class<AnyModel>;
  readonly storage: ModelStorage<AnyModel>;
  /** One for each attribute, in their order. */
  readonly columns: readonly Column[];
  readonly key: readonly Column[];
  /** The key, if the database makes one for a row that has none. */
  readonly generated: Column | undefined;
  readonly version: Column | undefined;
}

type Options = Record<string, unknown>;

function readOptions(subject: string, given: unknown, known: readonly string[]): Options {
  const isObject = typeof given === 'object' && given && !Array.isArray(given);
  demand(isObject, subject, `expected an object with some of: ${known.join(', ')}`);
  for (const name of Object.keys(given)) {
    demand(known.includes(name), subject, `unknown name "${name}"; known: ${known.join(', ')}`);
  }
  return Object.assign(Object.create(null), given);
}

function readName(subject: string, name: unknown): string {
  demand(
    typeof name === 'string' && name && isStorable(name) && byteLength(name) <= MAX_NAME_BYTES,
    subject,
    `expected a name of 1 to ${MAX_NAME_BYTES} bytes, without a NUL or a lone surrogate`,
  );
  return name;
}

function readColumns(subject: string, { attributes }: Plan['storage'], given: unknown): Column[] {
  const names = attributes.map(({ name }) => name);
  const wishes = readOptions(`${subject}: option columns`, given, names);
  const taken = new Set<string>();
  return attributes.map((attribute, index) => {
    const where = `${subject}.${attribute.name}`;
    const wish = wishes[attribute.name] ?? {};
    const { name = attribute.shape.kind === 'rest' ? '_rest' : attribute.name, type } =
      typeof wish === 'string' ? { name: wish } : readOptions(where, wish, ['name', 'type']);
    const column = columnOf(where, attribute, index, readName(where, name), type as never);
    // SQLite ignores the case of ASCII letters in names.
    const folded = column.name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    demand(!taken.has(folded), where, `another attribute has the column ${column.name} too`);
    taken.add(folded);
    return column;
  });
}

/** Checks the declaration of a table. */
export function planOf(model: Class<AnyModel>, given: unknown): Plan {
  demand(typeof model === 'function' && 'safeParse' in model, 'table', 'expected a model class');
  const subject = `table of ${model.name}`;
  const options = readOptions(subject, given, ['name', 'key', 'columns', 'version']);
  const name = readName(`${subject}: option name`, options.name);
  const storage = storageOf(model);
  const columns = readColumns(subject, storage, options.columns ?? {});

  function named(option: string, attribute: unknown): Column {
    const column = columns.find((one) => one.attribute.name === attribute);
    demand(column, subject, `option ${option}: ${model.name} has no field ${String(attribute)}`);
    return column;
  }

  const key = [options.key ?? 'id'].flat().map((attribute) => named('key', attribute));
  const distinct = key.length > 0 && new Set(key).size === key.length;
  demand(distinct, subject, 'option key: expected one attribute, or several different ones');
  const generated = key.find(
    ({ nullable, type }) => key.length === 1 && nullable && ['integer', 'bigint'].includes(type),
  );
  for (const { attribute, type, nullable, sensitive } of key) {
    const where = `${subject}.${attribute.name}`;
    demand(type !== 'json' && !sensitive, where, 'JSON or a secret is no key');
    demand(generated || !nullable, where, 'only a single integer key can be optional or nullable');
  }

  const version = options.version === undefined ? undefined : named('version', options.version);
  if (version) {
    const { type, nullable, attribute } = version;
    demand(
      type === 'integer' && !nullable && !attribute.shape.options.once && !key.includes(version),
      `${subject}.${attribute.name}`,
      'a version needs a field of its own, such as integer({ default: 0 })',
    );
  }
  return { name, model, storage, columns, key, generated, version };
}
