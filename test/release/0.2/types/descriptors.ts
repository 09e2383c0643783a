import * as a from 'attrium';

type Same<X, Y> =
  (<T>() => T extends X ? 1 : 2) extends <T>() => T extends Y ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>(true)` compiles only if the value's type is exactly `T`. */
declare function typeOf<Actual>(value: Actual): { is<Wanted>(proof: Same<Actual, Wanted>): void };

class Person {
  first = '';
  born: number;
  constructor(born: number) {
    this.born = born;
  }
}

// Callbacks know the instance, and the class that comes back has the attributes.
const Full = a.define(Person, {
  age: a.integer({ optional: true }),
  initial: a.property({ get: (person) => person.first.charAt(0) }),
  nick: a.property({
    get: (person) => person.first,
    set: (person, value) => {
      typeOf(value).is<string>(true);
      person.first = value;
    },
  }),
  size: a.lazy((person) => person.first.length),
  traced: a.logged(
    a.lazy((person) => [person.first]),
    (entry) => entry.action,
  ),
  greet: a.bound((person, other: string) => person.first + other),
  baby: a.classMethod((Class) => new Class(0)),
  adult: a.staticMethod((age: number) => age >= 18),
  custom: { get: (person) => person.first.length > 0 },
});
const person = new Full(1);
typeOf(person.age).is<number | undefined>(true);
typeOf(person.initial).is<string>(true);
typeOf(person.size).is<number>(true);
typeOf(person.traced).is<string[]>(true);
typeOf(person.greet).is<(other: string) => string>(true);
typeOf(person.custom).is<boolean>(true);
typeOf(Full.baby()).is<Person>(true);
typeOf(Full.adult(1) && person.adult(1)).is<boolean>(true);
person.nick = 'Al';
person.size = 1;
// @ts-expect-error: the constructor is as before
new Full('1');
// @ts-expect-error: a property without a setter is read-only
person.initial = 'A';
// @ts-expect-error: not a number
person.age = '1';
// @ts-expect-error: only class and static methods stand on the class
Full.size;
// @ts-expect-error: no such member
a.define(Person, { size: a.lazy((self) => self.last) });
// @ts-expect-error: written for another class
a.define(Person, { size: a.lazy((date: Date) => date.getTime()) });
// @ts-expect-error: no descriptor
a.define(Person, { size: 5 });

// On a class itself, and on one object.
const Named = a.define(
  Person,
  { table: a.property({ get: (C) => new C(1).first }) },
  { static: true },
);
typeOf(Named.table).is<string>(true);
// @ts-expect-error: instances do not have it
new Named(1).table;
typeOf(a.define({ side: 2 }, { area: a.lazy((square) => square.side ** 2) }).area).is<number>(true);

// A setter makes a copy writable.
const first = a.property({ get: (self: Person) => self.first });
new (a.define(Person, { name: first.setter((self, name) => (self.first = name)) }))(1).name = 'x';
// @ts-expect-error: a deleter does not
new (a.define(Person, { name: first.deleter(() => {}) }))(1).name = 'x';

// Registers need a device.
declare const device: a.Device;
const chip = a.define(device, { mode: a.register(0), id: a.register(4, { access: 'read-only' }) });
chip.mode = chip.id;
// @ts-expect-error: read-only
chip.id = 1;
// @ts-expect-error: a person has no read and write
a.define(Person, { mode: a.register(0) });

// Among the fields of a model.
class Book extends a.model({ price: a.logged(a.number(), () => {}) }) {}
class Priced extends Book.extend({
  gross: a.property({ get: (book) => book.price * 1.2 }),
  label: a.lazy((book) => book.price.toFixed(2)),
}) {}
const book = new Priced({ price: 1 });
typeOf(book.price).is<number>(true);
typeOf(book.label).is<string>(true);
// @ts-expect-error: read-only
book.gross = 1;
// @ts-expect-error: a logged field is still required
new Book({});

// Contracts keep the signature.
const repeat = a.contract((text: string, times: number) => text.repeat(times), {
  pre: (_, times) => times > 0,
  post: (result, text) => result.startsWith(text),
});
typeOf(repeat('a', 1)).is<string>(true);
typeOf(a.contract(async () => 1, { post: async (result) => result > 0 })()).is<Promise<number>>(
  true,
);
// @ts-expect-error: an argument is missing
repeat('a');
// @ts-expect-error: a synchronous method cannot wait for a condition
a.contract(() => 1, { pre: async () => true });

// Hooks keep the base, and only `missing` opens the type to any name.
const hooked = new (a.dynamic({ get: (self, _, next) => self.first.trim() || next() }, Person))(1);
typeOf(hooked.first).is<string>(true);
// @ts-expect-error: no such member
hooked.last;
typeOf(new (a.dynamic({ missing: () => 1 }))().anything).is<unknown>(true);

// Traits see their parents, and a class sees all its traits.
const Stored = a.trait(
  [],
  (Base) =>
    class extends Base {
      static table = 'rows';
      save() {
        return 1;
      }
    },
);
const Audited = a.trait(
  [Stored],
  (Base) =>
    class extends Base {
      audit() {
        // @ts-expect-error: no parent has it
        this.load();
        return [super.save()];
      }
    },
);
class Employee extends a.inherit([Audited], Person) {}
const employee = new Employee(1);
typeOf(employee.audit()).is<number[]>(true);
typeOf(employee.first + Employee.table).is<string>(true);
// @ts-expect-error: the constructor is the base's
new Employee('1');
// @ts-expect-error: a class is no trait
a.inherit([Person]);
declare const value: unknown;
if (value instanceof Stored) typeOf(value.save()).is<number>(true);

// A trait's fields join those of the model.
const Empty = a.model({});
const Counted = a.trait(
  [],
  (Base: typeof Empty) => class extends Base.extend({ views: a.integer() }) {},
);
class Article extends a.inherit([Counted, Audited], Book) {}
typeOf(new Article({ price: 1, views: 0 }).views).is<number>(true);
typeOf(Article.parse({}).audit()).is<number[]>(true);
typeOf(Article.parse({}).price).is<number>(true);
typeOf(Article.parse({}).toJSON().views + Article.parse({}).toJSON().price).is<number>(true);
// @ts-expect-error: the trait's field is required
new Article({ price: 1 });
// @ts-expect-error: and so is the base's
new Article({ views: 1 });

// A subclass overrides half of an inherited property.
class Account {
  cents = 0;
  declare euros: number;
}
a.define(Account, { euros: a.property({ get: (account) => account.cents / 100 }) });
class OpenAccount extends Account {}
a.define(
  OpenAccount,
  {
    euros: a
      .descriptorOf<a.Property<number, Account>>(Account, 'euros')
      .setter((account, value) => {
        typeOf(value).is<number>(true);
        account.cents = value * 100;
      }),
  },
  { enumerable: true },
);
typeOf(a.descriptorOf(Account, 'euros')).is<a.Descriptor | undefined>(true);
