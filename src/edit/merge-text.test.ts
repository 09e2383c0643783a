import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

const Product = a.model(
  {
    id: a.integer({ once: true }),
    note: a.string({ optional: true }),
    netWeight: a.number(),
    onSale: a.boolean(),
    tags: a.list(a.string(), { default: () => ['new'] }),
    maker: a.model({ name: a.string(), city: a.string({ nullable: true }) }),
    sizes: a.dict(a.integer()),
    pin: secret(a.string()),
  },
  { naming: 'snake_case' },
);
const json = {
  id: 1,
  note: 'x',
  net_weight: 1.125,
  on_sale: true,
  tags: ['a'],
  maker: { name: 'Mill', city: 'Oslo' },
  sizes: { s: 1, m: 2 },
};
const productOf = () => Product.parse({ ...json, pin: 'one' });

function formOf(query) {
  const form = new FormData();
  for (const [key, value] of new URLSearchParams(query)) form.append(key, value);
  return form;
}

test('a blank clears, and a missing key changes nothing', () => {
  const product = productOf();
  const { maker } = product;
  a.mergePatch(product, formOf('id=1&note=&maker.city=&sizes.s=&sizes[l]=3&pin=&net_weight=2,5'), {
    text: { decimal: ',' },
  });
  const { note, ...rest } = json;
  expect(product.toJSON()).toEqual({
    ...rest,
    net_weight: 2.5,
    maker: { name: 'Mill', city: null },
    sizes: { m: 2, l: 3 },
    pin: '[secret]',
  });
  expect([product.maker === maker, product.pin.reveal()]).toEqual([true, 'one']);
});

test('a box or list that only names is emptied in a form, and in no other record', () => {
  const options = { text: true, only: ['onSale', 'tags', 'note'] };
  expect(a.mergePatch(productOf(), formOf(''), options).toJSON()).toMatchObject({
    note: 'x',
    on_sale: false,
    tags: [],
  });
  expect(a.mergePatch(productOf(), {}, options).toJSON()).toMatchObject(json);
  const posted = formOf('on_sale=0&on_sale=1&tags=b&tags=c&note=1%0D%0A2');
  expect(a.mergePatch(productOf(), posted, options).toJSON()).toMatchObject({
    note: '1\n2',
    on_sale: true,
    tags: ['b', 'c'],
  });
});

test('all issues are reported by JSON keys, and nothing is written', () => {
  const product = productOf();
  const posted = formOf('id=2&note=y&net_weight=&maker.name=&on_sale=0&token=1');
  const only = ['id', 'note', 'netWeight', 'maker'];
  expect(issuesOf(() => a.mergePatch(product, posted, { text: true, only })).sort()).toEqual([
    'id once',
    'maker.name required',
    'net_weight required',
    'on_sale unknown',
    'token unknown',
  ]);
  expect(product.toJSON()).toMatchObject(json);
  expect(issuesOf(() => a.mergePatch(product, 'note=y', { text: true }))).toEqual(['type']);
});

test('a posted tag picks the option, and unknown keys are kept or refused as in parse', () => {
  const Card = a.model({ by: a.oneOf(['card']), digits: a.string() }, { unknown: 'reject' });
  const Cash = a.model({ by: a.oneOf(['cash']) }, { unknown: 'keep' });
  const sale = holderOf(a.union([Card, Cash])).parse({ value: { by: 'cash', till: 5 } });
  const post = (query) =>
    a.mergePatch(sale, new URLSearchParams(query), { text: true }).toJSON().value;
  expect(post('value.till=5&value.clerk=x')).toEqual({ by: 'cash', till: 5, clerk: 'x' });
  expect(post('value.by=card&value.digits=1')).toEqual({ by: 'card', digits: '1' });
  expect(issuesOf(() => post('value.clerk=x'))).toEqual(['value.clerk unknown']);
});

test('a row that posts its key is merged into that item, and the others come and go', () => {
  const Row = a.model({
    id: a.integer({ optional: true }),
    count: a.integer(),
    cost: a.integer({ default: 0 }),
    gift: a.boolean(),
  });
  const rows = [1, 2, 3].map((id) => ({ id, count: 1, cost: id, gift: true }));
  const box = holderOf(a.list(Row, { key: 'id' })).parse({ value: rows });
  const third = box.value[2];
  const posted =
    'value[0].id=3&value[0].count=5&value[1].id=&value[1].count=7&value[4].id=2&value[4].gift=on&value[5].count=';
  expect(a.mergePatch(box, formOf(posted), { text: true }).toJSON().value).toEqual([
    { id: 3, count: 5, cost: 3, gift: false },
    { count: 7, cost: 0, gift: false },
    rows[1],
  ]);
  expect(box.value[0]).toBe(third);
  const twice = { value: [{ id: '3' }, { id: '3', count: '1' }] };
  expect(issuesOf(() => a.mergePatch(box, twice, { text: true }))).toEqual(['value.1.id unique']);
});

test('a secret that is left blank stays, or the post is refused', () => {
  const pin = secret(a.string(), { optional: true });
  const User = a.model({ id: a.integer(), pin });
  const Team = a.model({
    keyed: a.list(User, { key: 'id' }),
    plain: a.list(User),
    pair: a.tuple([a.string(), pin]),
  });
  const user = { id: 1, pin: 'one' };
  const team = new Team({ keyed: [user], plain: [user], pair: ['x', 'one'] });
  const post = (query) => a.mergePatch(team, formOf(query), { text: true });
  post('keyed[0].id=1&keyed[0].pin=&pair[0]=y&pair[1]=');
  expect([team.keyed[0].pin.reveal(), team.pair[0], team.pair[1].reveal()]).toEqual([
    'one',
    'y',
    'one',
  ]);
  expect(issuesOf(() => post('plain[0].id=1&plain[0].pin='))).toEqual(['plain secret']);
});

test('a line break that the browser has rewritten is no edit', () => {
  const box = new (holderOf(a.string()))({ value: 'x\r\ny' });
  expect(a.mergePatch(box, formOf('value=x%0D%0Ay'), { text: true }).value).toBe('x\r\ny');
});
