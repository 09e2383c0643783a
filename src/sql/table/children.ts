import {
  type FieldShape,
  integer,
  model,
  type StoredAttribute,
  storageOf,
  unknown,
} from '../../index.js';
import { assertArgument } from '../errors.js';
import { type Column, choicesOf, columnOf } from './column.js';
import { readName, readOptions, repeatedColumn } from './options.js';
import { allColumns, type Children, type Plan, planOf } from './plan.js';

/** Refuses a field that is no list of the model whose table is `plan`. */
function assertListOf(subject: string, { shape }: StoredAttribute, plan: Plan): void {
  const items = shape.kind === 'list' ? shape.parts.flatMap(choicesOf) : [];
  const [item, other] = items.filter(({ kind }) => kind !== 'ref');
  const isSame =
    item?.model === plan.model ||
    (item?.model?.prototype instanceof plan.model &&
      storageOf(item?.model as Plan['model']).attributes.length === plan.storage.attributes.length);
  assertArgument(
    isSame && !other,
    subject,
    `children need a list of one model: ${plan.model.name}, which their table has`,
  );
  assertPresent(subject, shape, items);
}

function assertPresent(subject: string, list: FieldShape, items: readonly FieldShape[]): void {
  const isPresent = ({ options }: FieldShape): boolean =>
    !(options.optional || options.nullable || options.fallback);
  const problem = 'rows cannot tell an absent list or item from none';
  assertArgument(isPresent(list), subject, `${problem}: use default: () => []`);
  assertArgument(items.every(isPresent), subject, `${problem}: each item needs a value`);
}

/** The plan for a table with one simple value in each row. Its model is a box around the value's JSON form. */
function planOfValues(
  subject: string,
  { shape: list }: StoredAttribute,
  options: Record<string, unknown>,
): Plan {
  const given = planOf(options.table);
  const value = readName(`${subject}: option value`, options.value);
  const shape = list.kind === 'list' ? list.parts[0] : undefined;
  assertArgument(shape, subject, 'option value needs a list');
  assertPresent(subject, list, choicesOf(shape));
  const Value = model({ value: unknown() });
  const storage = storageOf(Value);
  const declared = given?.columns.find(({ name, attribute }) =>
    [name, attribute.name].includes(value),
  );
  const choices = { name: declared?.name ?? value, references: declared?.references };
  const attribute = { ...(storage.attributes[0] as StoredAttribute), shape };
  const column = { ...columnOf(subject, attribute, 0, choices), isItem: true };
  assertArgument(
    column.type !== 'json' && !column.sensitive,
    subject,
    'option value needs items that fit one type of column, and are neither JSON nor secrets',
  );
  return {
    name: given?.name ?? readName(`${subject}: option table`, options.table),
    model: Value,
    storage,
    columns: [column],
    // Without a position, a row is told from the others of its parent by its value.
    key: options.position === undefined ? [column] : [],
    generatedKey: undefined,
    version: undefined,
    unique: [],
    indexes: [],
    children: [],
    link: undefined,
  };
}

function positionColumn(subject: string, name: unknown, index: number): Column {
  const [attribute] = storageOf(model({ position: integer() })).attributes as [StoredAttribute];
  return columnOf(subject, attribute, index, { name: readName(subject, name) });
}

/** Checks one entry of the option `children`, and gives the plan of the children's table. */
export function readChildren(
  subject: string,
  attribute: StoredAttribute,
  given: unknown,
  owner: Pick<Plan, 'name' | 'key'>,
): Children['plan'] {
  const options = readOptions(subject, given, ['table', 'parent', 'position', 'value']);
  assertArgument(owner.key.length, subject, 'a table with children needs a key');
  const holdsValues = options.value !== undefined;
  const items = holdsValues ? planOfValues(subject, attribute, options) : planOf(options.table);
  assertArgument(items, subject, 'option table: expected the result of table()');
  assertArgument(!items.children.length, subject, 'children cannot have children of their own');
  if (!holdsValues) assertListOf(subject, attribute, items);
  assertArgument(!items.version, subject, "children have no version: the parent's counts for them");
  assertArgument(
    items.key.length || options.position !== undefined,
    subject,
    'children without a key need the option position',
  );

  const names = [options.parent].flat();
  const expected = 'option parent: expected a column for each attribute of the key';
  assertArgument(names.length === owner.key.length, subject, expected);
  const next = items.storage.attributes.length;
  const parent = owner.key.map(
    (column, at): Column => ({
      ...column,
      name: readName(`${subject}: option parent`, names[at]),
      index: next + 1 + at,
      nullable: false,
      generated: false,
      references: undefined,
      onUpdate: undefined,
    }),
  );
  const position =
    options.position === undefined
      ? undefined
      : positionColumn(`${subject}: option position`, options.position, next);

  const plan = { ...items, link: { parent, position, holdsValues } };
  const repeated = repeatedColumn(allColumns(plan));
  assertArgument(
    !repeated,
    subject,
    `parent and position name columns that are no attributes, but ${repeated?.name} is taken`,
  );
  return plan;
}
