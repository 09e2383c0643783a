import {
  type AnyModel,
  type Class,
  type Naming,
  type StoredAttribute,
  storageOf,
} from '../../index.js';
import { assertArgument } from '../errors.js';
import { readChildren } from './children.js';
import type { OnDelete } from './column.js';
import { type Column, type ColumnChoices, columnOf, type Reference } from './column.js';
import { readAttributes, readName, readOptions, repeatedColumn } from './options.js';
import { type Plan, planOf } from './plan.js';

const TABLE_OPTIONS = [
  'name',
  'key',
  'naming',
  'columns',
  'version',
  'unique',
  'indexes',
  'children',
];
const COLUMN_OPTIONS = ['name', 'type', 'generated', 'references', 'onDelete', 'onUpdate'];

const ON_DELETE: readonly unknown[] = [undefined, 'cascade', 'set null', 'restrict'];

type Fields = Pick<Plan, 'model' | 'columns'>;

function readReference(subject: string, given: unknown): Reference {
  const plan = planOf(given);
  const [key, other] = plan?.key ?? [];
  if (plan && key && !other) return { table: plan.name, column: key.name };
  const [, table, column] = (typeof given === 'string' && /^(.*)\.(.*)$/s.exec(given)) || [];
  const expected = "expected a table with a key of one column, or text such as 'authors.id'";
  assertArgument(table, subject, expected);
  return { table: readName(subject, table), column: readName(subject, column) };
}

function defaultName(attribute: StoredAttribute, naming: unknown): string {
  if (attribute.shape.kind === 'rest') return '_rest';
  return naming === undefined ? attribute.name : attribute.nameIn(naming as Naming);
}

function readChoices(
  subject: string,
  attribute: StoredAttribute,
  given: unknown,
  naming: unknown,
): ColumnChoices {
  const options =
    typeof given === 'string' ? { name: given } : readOptions(subject, given, COLUMN_OPTIONS);
  const {
    name,
    type,
    generated = false,
    references,
    onDelete,
    onUpdate,
  } = options as Record<string, unknown>;
  assertArgument(
    typeof generated === 'boolean' || (typeof generated === 'string' && generated),
    subject,
    'option generated: expected true, or an expression in SQL',
  );
  assertArgument(
    ON_DELETE.includes(onDelete) && (references || !onDelete),
    subject,
    "option onDelete: expected 'cascade', 'set null' or 'restrict', beside references",
  );
  assertArgument(
    onUpdate === undefined ||
      (typeof onUpdate === 'function' && !generated && !attribute.shape.options.once),
    subject,
    'option onUpdate: expected a function, for a column that can be written again',
  );
  return {
    onUpdate: onUpdate as ColumnChoices['onUpdate'],
    name: readName(subject, name ?? defaultName(attribute, naming)),
    type,
    generated,
    references:
      references === undefined
        ? undefined
        : {
            ...readReference(`${subject}: option references`, references),
            onDelete: onDelete as OnDelete | undefined,
          },
  };
}

function readKey(subject: string, given: unknown, fields: Fields): Column[] {
  const hasId = fields.columns.some(({ attribute }) => attribute.name === 'id');
  if (given === null || (given === undefined && !hasId)) return [];
  const key = readAttributes(`${subject}: option key`, given ?? 'id', fields);
  const [, second] = key.filter(({ nullable, generated }) => nullable || generated);
  for (const column of key) {
    const where = `${subject}.${column.attribute.name}`;
    assertArgument(
      column.type !== 'json' && !column.sensitive,
      where,
      'JSON or a secret is no key',
    );
    assertArgument(!column.onUpdate, where, 'a key cannot have onUpdate');
    assertArgument(
      column !== second,
      where,
      'only one attribute of a key can be optional, nullable or generated',
    );
  }
  return key;
}

function readVersion(subject: string, given: unknown, fields: Fields, key: Column[]): Column {
  const [version] = readAttributes(`${subject}: option version`, [given], fields) as [Column];
  const { type, nullable, generated, attribute } = version;
  const isFree =
    !generated && !version.onUpdate && !attribute.shape.options.once && !key.includes(version);
  assertArgument(
    type === 'integer' && !nullable && isFree,
    `${subject}.${attribute.name}`,
    'a version needs a field of its own, such as integer({ default: 0 })',
  );
  return version;
}

function readIndexes(subject: string, given: unknown, fields: Fields): Column[][] {
  const isNested = Array.isArray(given) && given.every(Array.isArray);
  assertArgument(isNested, subject, "expected arrays of attributes, such as [['a'], ['b', 'c']]");
  const indexes = given.map((names) => readAttributes(subject, names, fields));
  const comparable = indexes.flat().every(({ type, sensitive }) => type !== 'json' && !sensitive);
  assertArgument(comparable, subject, 'JSON or a secret cannot be compared');
  return indexes;
}

/** Checks the declaration of a table. */
export function readDeclaration(model: Class<AnyModel>, given: unknown): Plan {
  assertArgument(
    typeof model === 'function' && 'safeParse' in model,
    'table',
    'expected a model class',
  );
  const subject = `table of ${model.name}`;
  const options = readOptions(subject, given, TABLE_OPTIONS);
  const name = readName(`${subject}: option name`, options.name);
  const storage = storageOf(model);
  const names = storage.attributes.map((attribute) => attribute.name);
  const lists = readOptions(`${subject}: option children`, options.children ?? {}, names);
  const own = names.filter((one) => !lists[one]);
  const chosen = readOptions(`${subject}: option columns`, options.columns ?? {}, own);

  const columns = storage.attributes.flatMap((attribute, index) => {
    if (lists[attribute.name]) return [];
    const where = `${subject}.${attribute.name}`;
    return columnOf(
      where,
      attribute,
      index,
      readChoices(where, attribute, chosen[attribute.name] ?? {}, options.naming),
    );
  });
  const repeated = repeatedColumn(columns);
  assertArgument(
    !repeated,
    `${subject}.${repeated?.attribute.name}`,
    `another attribute has the column ${repeated?.name} too`,
  );

  for (const { attribute, references, nullable } of columns) {
    assertArgument(
      references?.onDelete !== 'set null' || nullable,
      `${subject}.${attribute.name}`,
      "onDelete: 'set null' needs a field that is optional or nullable",
    );
  }
  const fields = { model, columns };
  const key = readKey(subject, options.key, fields);
  return {
    name,
    model,
    storage,
    columns,
    key,
    generatedKey: key.find(({ nullable, generated }) => nullable || generated),
    version:
      options.version === undefined
        ? undefined
        : readVersion(subject, options.version, fields, key),
    unique: readIndexes(`${subject}: option unique`, options.unique ?? [], fields),
    indexes: readIndexes(`${subject}: option indexes`, options.indexes ?? [], fields),
    children: storage.attributes.flatMap((attribute, index) => {
      const list = lists[attribute.name];
      if (!list) return [];
      const plan = readChildren(`${subject}.${attribute.name}`, attribute, list, { name, key });
      return { attribute, index, plan };
    }),
    link: undefined,
  };
}
