import * as a from 'attrium';
import { typeOf } from './expect.js';

class Fields extends a.model({
  id: a.integer(),
  name: a.string({ path: 'full_name' }),
  hash: a.string(),
  role: a.oneOf(['user', 'admin'], { default: 'user' }),
  seen: a.datetime({ nullable: true }),
}) {}

class User extends Fields.extend({
  size: a.computed(a.bigint({ path: 'name_size' }), (user) => BigInt(user.name.length)),
  upper: a.cached((user) => user.name.toUpperCase()),
}) {
  greet(): string {
    return this.name;
  }
}

const user = new User({ id: 1, name: 'Ann', hash: 'x', seen: null });
typeOf(user.size).is<bigint>();
typeOf(user.toJSON().name_size).is<string>();
// @ts-expect-error it is read-only
user.size = 1n;
// @ts-expect-error it is no input
new User({ id: 1, name: 'Ann', hash: 'x', seen: null, size: 1n });
// @ts-expect-error the function gives what the field does not take
Fields.extend({ wrong: a.computed(a.number(), (fields) => fields.name) });

class Summary extends a.pick(User, ['id', 'name', 'size']) {}
typeOf(new Summary(user).toJSON()).is<{ id: number; full_name: string; name_size: string }>();
// @ts-expect-error no such field
a.pick(User, ['greet']);
// @ts-expect-error a cached attribute is no field
a.pick(User, ['upper']);

class PublicUser extends a.omit(User, ['hash', 'seen']) {}
const shown = PublicUser.parse(user);
typeOf(shown.toJSON()).is<{
  id: number;
  full_name: string;
  role: 'user' | 'admin';
  name_size: string;
}>();
typeOf<Extract<keyof PublicUser, string>>('id').is<'id' | 'name' | 'role' | 'size' | 'toJSON'>();
new PublicUser({ id: 1, name: 'Ann' });
const Page = a.model({ users: a.list(PublicUser), owner: Summary });
typeOf(new Page({ users: [user], owner: user }).users).is<PublicUser[]>();

class Changes extends a.partial(a.omit(User, ['id'])) {}
const changes = new Changes();
typeOf(changes.role).is<'user' | 'admin' | undefined>();
typeOf(changes.seen).is<Date | null | undefined>();
typeOf(changes.toJSON()).is<{
  full_name?: string;
  hash?: string;
  role?: 'user' | 'admin';
  seen?: string | null;
}>();
typeOf(a.assign(user, changes)).is<User>();
typeOf(a.copy(user, changes)).is<User>();
// @ts-expect-error its name is no text
a.assign(user, new (a.model({ name: a.number() }))({ name: 1 }));

const Draft = a.partial(User, ['id']);
const draft = new Draft({ name: 'Ann', hash: 'x', seen: null });
typeOf(draft.id).is<number | undefined>();
typeOf(draft.role).is<'user' | 'admin'>();
// @ts-expect-error the others are still required
new Draft({});

const Frozen = a.pick(a.model({ n: a.number() }, { frozen: true }), ['n']);
// @ts-expect-error it is frozen like its source
new Frozen({ n: 1 }).n = 2;

typeOf(a.mergePatch(user, {}, { only: ['name'] })).is<User>();
// @ts-expect-error only takes attribute names
a.mergePatch(user, {}, { only: ['full_name'] });
typeOf(a.kept(user, 'properties').gsd).is<a.Json | undefined>();

const Row = a
  .model({ rowId: a.integer(), zipCode: a.string() }, { naming: 'snake_case' })
  .extend({ nextId: a.computed(a.integer(), (row) => row.rowId + 1) });
const row = Row.parse({});
typeOf(row.nextId).is<number>();
typeOf(a.omit(Row, ['zipCode']).parse(row).toJSON()).is<{ row_id: number; next_id: number }>();
typeOf(a.pick(Row, ['nextId']).parse(row).toJSON()).is<{ next_id: number }>();
typeOf(a.partial(Row).extend({ madeBy: a.string() }).parse({}).toJSON()).is<{
  row_id?: number;
  zip_code?: string;
  made_by: string;
}>();

class Address extends a.model({ city: a.string() }) {}
class Stamps extends a.model({ createdAt: a.datetime() }, { naming: 'snake_case' }) {}
class Push extends a.model({ type: a.oneOf(['push']), size: a.integer() }) {}
class OtherEvent extends a.model({ type: a.string() }) {}
class Joined extends a.model(
  {
    ...a.fieldsOf(Address),
    ...a.fieldsOf(Stamps),
    home: a.optional(Address),
    work: a.nullable(Address),
    shipTo: a.ref(Address, { path: 'ship_to', optional: true }),
    count: a.optional(a.integer({ path: 'n' })),
    filled: a.optional(a.integer({ default: 1 })),
    event: a.union([Push], { otherwise: OtherEvent }),
    hash: a.bytes({ encoding: 'hex', meta: { title: 'Hash' }, optional: true }),
    marks: a.dict(a.integer(), { maxLength: 2, optional: true }),
  },
  { invariants: { near: { field: (self) => `marks.${self.city}`, check: () => true } } },
) {}
const joined = new Joined({
  city: 'Oslo',
  createdAt: new Date(),
  work: null,
  event: { type: 'x' },
});
typeOf(joined.createdAt).is<Date>();
typeOf(joined.home).is<Address | undefined>();
typeOf(joined.work).is<Address | null>();
typeOf(joined.count).is<number | undefined>();
typeOf(joined.filled).is<number>();
typeOf(joined.event).is<Push | OtherEvent>();
typeOf(joined.toJSON().created_at).is<string>();
typeOf(joined.toJSON().n).is<number | undefined>();
typeOf(joined.toJSON().ship_to).is<{ city: string } | undefined>();
// @ts-expect-error a nullable field is still required
new Joined({ city: 'Oslo', createdAt: new Date(), event: { type: 'x' } });
// @ts-expect-error there is no such encoding
a.bytes({ encoding: 'base32' });

const Noted = a.model({ id: a.integer(), note: a.string({ optional: true }), home: Address });
typeOf(a.valuesOf(Noted.parse({}))).is<{ id: number; home: Address; note?: string }>();
