import * as a from 'attrium';
import { typeOf } from './expect.js';

class Line extends a.model({ id: a.integer(), unitPrice: a.decimal() }, { naming: 'snake_case' }) {}
class Card extends a.model({ by: a.oneOf(['card']), digits: a.string() }) {}
class Cash extends a.model({ by: a.oneOf(['cash']) }) {}
class Tree extends a.model({
  name: a.string(),
  kids: a.list(
    a.ref((): a.Class<Tree> => Tree),
    { key: 'name' },
  ),
}) {}
export class Order extends a.model({
  note: a.string({ optional: true }),
  at: a.datetime(),
  lines: a.list(Line, { key: 'id' }),
  tags: a.list(a.string(), { optional: true }),
  paid: a.union([Card, Cash]),
  marks: a.dict(a.integer()),
  pair: a.tuple([a.integer(), a.string()]),
  data: a.json(),
  tree: Tree,
}) {}
// @ts-expect-error the items have no such attribute
a.list(Line, { key: 'sku' });

const order = Order.parse({});
const before = a.snapshot(order);
typeOf(a.restore(order, before)).is<Order>();
a.restore(order, a.copy(order));
a.restore(order, { ...before, note: 'x' });
// @ts-expect-error it is the state of another model
a.restore(order, before.tree);

typeOf(a.diff(before, order)).is<a.PatchOperation[]>();
a.diff(order, before);
a.diff(before, before);
a.diff(order, order);
// @ts-expect-error they are of two models
a.diff(order, order.tree);
typeOf(a.applyPatch(order, [], { only: ['note'] })).is<Order>();
// @ts-expect-error there is no such attribute
a.applyPatch(order, [], { only: ['nope'] });
a.mergePatch(order, new FormData(), { text: { decimal: ',' }, only: ['tags'] });
typeOf(a.toText(order, { timeZone: 'UTC' })).is<Record<string, string>>();
typeOf(a.history(order, { limit: 5 }).ignore(() => 1)).is<number>();

export const form = a.draft(order);
typeOf(a.draft(Order)).is<typeof form>();
typeOf(form.commit()).is<Order | undefined>();
typeOf(form.get('note')).is<string>();
typeOf(form.get('lines')).is<readonly string[]>();
typeOf(form.get('tags')).is<readonly string[]>();
declare const index: number;
typeOf(form.get(`lines[${index}].unit_price`)).is<string>();
for (const path of ['at', 'tags[0]', 'paid.digits', 'marks.any', 'pair[1]', 'data'] as const)
  form.set(path, '');
form.set('tree.kids[0].kids[1].kids[2].kids[3].name', 'x');
form.insert('tree.kids[0].kids');
form.move('lines', 0, 1);
// @ts-expect-error a path has the keys of JSON
form.set('lines[0].unitPrice', '1');
// @ts-expect-error a time has no parts
form.get('at.year');
// @ts-expect-error it is no list
form.insert('note');
// @ts-expect-error it takes text
form.set('lines[0].id', 1);

const Sum = a
  .model({ n: a.number() })
  .extend({ twice: a.computed(a.number(), (sum) => 2 * sum.n) });
typeOf(a.draft(Sum).get('twice')).is<string>();
// @ts-expect-error a method is no attribute
a.list(Line, { key: 'toJSON' });
