import * as a from 'attrium';
import { typeOf } from './expect.js';

export class Author extends a.model({ name: a.string() }) {
  greet() {
    return this.name;
  }
}

export class Book extends a.model(
  {
    /** The title on the cover. */
    title: a.string({ minLength: 1, check: (title) => title.length > 0 }),
    subtitle: a.string({ optional: true }),
    price: a.number({ nullable: true }),
    state: a.oneOf(['draft', 'sold'], { default: 'draft' }),
    added: a.datetime({ default: () => new Date() }),
    copies: a.bigint({ optional: true, nullable: true }),
    pages: a.integer({ convert: (text: string) => Number(text), default: 1 }),
    tags: a.list(a.string(), { default: () => [] }),
    author: Author,
    editor: a.ref(() => Author, { optional: true }),
    kind: a.string({ path: 'class', default: '' }),
  },
  { invariants: { priced: (book) => book.state === 'draft' || book.price !== null } },
) {
  #secret = 1;
  static shelf = 'A';
  get label() {
    return `${this.title}${this.#secret}`;
  }
  describe() {
    return this.label;
  }
}

const book = new Book({ title: 'Dune', price: null, author: { name: 'H' }, pages: '3' });
typeOf(book.title).is<string>();
typeOf(book.subtitle).is<string | undefined>();
typeOf(book.price).is<number | null>();
typeOf(book.state).is<'draft' | 'sold'>();
typeOf(book.added).is<Date>();
typeOf(book.copies).is<bigint | null | undefined>();
typeOf(book.pages).is<number>();
typeOf(book.tags).is<string[]>();
typeOf(book.author).is<Author>();
typeOf(book.editor).is<Author | undefined>();
typeOf(Book.parse({})).is<Book>();
typeOf(Book.safeParse({}).data).is<Book | undefined>();
typeOf(Book.parseText({})).is<Book>();
typeOf(book.toJSON().added).is<string>();
typeOf(book.toJSON().copies).is<string | null | undefined>();
typeOf(book.toJSON().author).is<{ name: string }>();
typeOf(book.toJSON().class).is<string>();
typeOf(a.copy(book, { added: '2020-01-01T00:00:00Z' })).is<Book>();
typeOf(a.snapshot(book).tags).is<readonly string[]>();
typeOf(a.snapshot(book).author.name).is<string>();
typeOf(a.transaction(() => 1)).is<number>();

// @ts-expect-error a required field is missing
new Book({ title: 'Dune', price: 1 });
// @ts-expect-error an unknown name
new Book({ title: 'Dune', price: 1, author: book.author, titel: 'x' });
// @ts-expect-error a nested field is wrong
new Book({ title: 'Dune', price: 1, author: { name: 5 } });
// @ts-expect-error no such literal
book.state = 'lost';
// @ts-expect-error not nullable
book.title = null;
// @ts-expect-error a wrong item
book.tags.push(7);
// @ts-expect-error a wrong value in a patch
a.assign(book, { price: '5' });
// @ts-expect-error an unknown name in a patch
a.assign(book, { prize: 5 });
// @ts-expect-error a misspelt option beside a right one
a.number({ min: 0, optinal: true });
// @ts-expect-error a default of another type
a.number({ default: 'x' });
// @ts-expect-error a default outside the literals
a.oneOf(['a'], { default: 'b' });
// @ts-expect-error an async transaction
a.transaction(async () => {});
// @ts-expect-error a snapshot is read-only
a.snapshot(book).title = 'x';
// @ts-expect-error an invariant names no field
a.model({ n: a.number() }, { invariants: { x: { field: 'm', check: () => true } } });
// @ts-expect-error no field
a.model({ n: 5 });

export class Ebook extends Book.extend(
  {
    subtitle: a.string(),
    file: a.string({ fallback: (self) => self.label }),
    size: a.cached((self) => self.tags.length),
  },
  { invariants: { named: { field: 'file', check: (self) => self.file !== self.label } } },
) {
  override describe() {
    return super.describe() + Ebook.shelf;
  }
}
const ebook = new Ebook({ title: 'Dune', subtitle: '', price: 1, author: book.author });
typeOf(ebook.subtitle).is<string>();
typeOf(ebook.file).is<string>();
typeOf(ebook.size).is<number>();
typeOf(ebook.toJSON().file).is<string | undefined>();
typeOf(Ebook.parse({})).is<Ebook>();
export const asBook: Book = ebook;
a.assign(ebook, { file: 'x', title: 'y' });
// @ts-expect-error the subclass requires it
new Ebook({ title: 'Dune', price: 1, author: book.author });
// @ts-expect-error a cached value is read-only
ebook.size = 1;
// @ts-expect-error the callback knows the instance
Book.extend({ file: a.string({ fallback: (self) => self.nothing }) });

export const Retyped = Book.extend({ title: a.number() });
typeOf(Retyped.parse({}).title).is<number>();

export const Point = a.model({ x: a.number({ default: 0 }) }, { frozen: true });
// @ts-expect-error frozen
new Point().x = 1;

export const Shapes = a.model({
  pair: a.tuple([a.string(), a.number()]),
  fixed: a.list(a.number(), { frozen: true }),
  either: a.union([a.string(), Author]),
  counts: a.dict(a.integer()),
  some: a.dict(a.boolean(), { keys: a.oneOf(['x', 'y']) }),
  when: a.instanceOf([Date, RegExp]),
  anything: a.unknown(),
  data: a.json(),
  authors: a.list(Author),
});
const shapes = Shapes.parse({});
typeOf(shapes.pair).is<readonly [string, number]>();
typeOf(shapes.fixed).is<readonly number[]>();
typeOf(shapes.either).is<string | Author>();
typeOf(shapes.counts).is<Record<string, number>>();
typeOf(shapes.some.x).is<boolean | undefined>();
typeOf(shapes.when).is<Date | RegExp>();
typeOf(shapes.anything).is<unknown>();
typeOf(shapes.data).is<a.Json>();
typeOf(shapes.authors).is<Author[]>();

export class Tree extends a.model({
  value: a.number(),
  children: a.list(
    a.ref((): a.Class<Tree> => Tree),
    { default: () => [] },
  ),
}) {}
typeOf(Tree.parse({}).children).is<Tree[]>();
new Tree({ value: 1, children: [{ value: 2, children: [new Tree({ value: 3 })] }] });
// @ts-expect-error a wrong value deep down
new Tree({ value: 1, children: [{ value: 'x' }] });

export class Chain extends a.model({
  value: a.number(),
  next: a.ref((): a.Class<Chain> => Chain, { optional: true }),
}) {}
typeOf(Chain.parse({}).next).is<Chain | undefined>();

export class Branch extends a.model({
  parts: a.list(a.union([a.string(), Author, a.ref((): a.Class<Branch> => Branch)])),
}) {}
typeOf(Branch.parse({}).parts).is<(string | Author | Branch)[]>();
new Branch({ parts: ['a', { parts: [] }] });

export class Team extends a.model({
  league: a.ref((): a.Class<League> => League, { optional: true }),
}) {}
export class League extends a.model({ teams: a.list(Team) }) {}
typeOf(League.parse({}).teams).is<Team[]>();
typeOf(Team.parse({}).league).is<League | undefined>();

export class Player extends a.model({
  club: a.ref((): a.Class<Club> => Club, { nullable: true }),
}) {}
export class Club extends a.model({ captain: Player }) {}
typeOf(new Club({ captain: { club: null } }).captain.club).is<Club | null>();
// @ts-expect-error a nullable reference is still required
new Player({});

export const saved = Tree.parse({}).toJSON();
typeOf(saved.children).is<a.JsonForm<Tree>[]>();

typeOf({} as a.JsonForm<Book>).is<ReturnType<Book['toJSON']>>();
typeOf({} as a.InputForm<Book>).is<ConstructorParameters<typeof Book>[0]>();

export function pageOf<Item extends a.FieldLike>(item: Item) {
  return a.model({ items: a.list(item), first: a.ref(() => item, { optional: true }) });
}
typeOf(pageOf(Author).parse({}).items).is<Author[]>();

const Empty = a.model({});
const Counted = a.trait(
  [],
  (Base: typeof Empty) => class extends Base.extend({ views: a.integer() }) {},
);
class Article extends a.inherit([Counted], a.model({ title: a.string() })) {}
class Long extends Article.extend({ pages: a.integer() }) {}
typeOf(new Long({ title: 'a', views: 1, pages: 1 }).toJSON().views).is<number>();
// @ts-expect-error the trait's field is required too
new Long({ title: 'a', pages: 1 });

// Options pass through code of the user's own.
export function documented<const Options>(options?: a.Exact<Options, a.FieldOptions<string>>) {
  return options?.doc;
}
typeOf(a.string({ nullable: true, minLength: 1 }).get({})).is<string | null>();

// With `takes`, a `convert` that names no type takes what that field takes.
const Priced = a.model(
  { cents: a.integer({ takes: a.string(), convert: Number, examples: [5] }) },
  { name: 'Priced', doc: 'Has a price' },
);
new Priced({ cents: '5' });
const Coded = a.model({ code: a.string({ takes: a.integer(), convert: (input) => `${input}` }) });
new Coded({ code: 5 });
// @ts-expect-error neither text nor a number
new Coded({ code: true });
// @ts-expect-error an example of another type
a.number({ examples: ['5'] });
