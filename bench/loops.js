// Work that a careless design makes quadratic or worse. A `sampler` takes attrium and a size.
import assert from 'node:assert/strict';
import { crowded } from './crowd.js';
import { timePerCall, timePerRun } from './harness/samplers.js';
import { proveWrites } from './proofs.js';
import { cheap, goodRecords } from './shapes.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const keyed = (length, make) => Object.fromEntries(times(length, (at) => [`key${at}`, make(at)]));

/** Samples a `run` that uses up its data. `prepare` makes that anew, and `prove` looks at the result. */
const timeFresh = (prepare) => async () => {
  const { run, prove } = prepare();
  const elapsed = await timePerRun(run)();
  prove();
  return elapsed;
};

/** Watches `instances`, and gives a function that tells how often the listener was called. */
function listen(a, instances) {
  let calls = 0;
  for (const instance of instances) a.watch(instance, () => calls++);
  return () => calls;
}

const rowModel = (a) => a.model({ id: a.integer(), v: a.integer({ min: 0 }) });

/** A write to each row of a container. `forbidden` is a write to the first row that must be refused. */
const writingRows =
  ({ field, container = times, watched, forbidden = { v: -1 } }) =>
  (a, size) => {
    const Table = a.model({ rows: field(a, rowModel(a)) });
    return timeFresh(() => {
      const table = Table.parse({ rows: container(size, (id) => ({ id, v: 0 })) });
      const calls = listen(a, watched ? [table] : []);
      const rows = () => (container === times ? table.rows : Object.values(table.rows));
      return {
        run() {
          for (const row of rows()) row.v = 1;
        },
        prove() {
          assert.ok(rows().every((row) => row.v === 1));
          assert.throws(() => Object.assign(rows()[0], forbidden), a.ValidationError);
          assert.equal(calls(), watched ? size : 0);
        },
      };
    });
  };

/** Empties a container of integers by `empty`, watched or in a transaction or both. */
const emptying =
  ({ kind, container, empty, watched, atomic }) =>
  (a, size) => {
    const Holder = a.model({ items: a[kind](a.integer()) });
    return timeFresh(() => {
      const holder = Holder.parse({ items: container(size, (index) => index) });
      const calls = listen(a, watched ? [holder] : []);
      const run = () => empty(holder.items);
      return {
        run: atomic ? () => a.transaction(run) : run,
        prove() {
          assert.deepEqual(Object.keys(holder.items), []);
          if (watched) assert.equal(calls(), atomic ? 1 : size);
        },
      };
    });
  };

/** Adds kept keys one by one to a watched instance, and deletes them again. */
const editingKept = (a, size) =>
  timeFresh(() => {
    const item = a.model({ id: a.integer() }, { unknown: 'keep' }).parse({ id: 1 });
    const calls = listen(a, [item]);
    return {
      run() {
        for (let index = 0; index < size; index++) a.kept(item)[`key${index}`] = index;
        for (let index = 1; index < size; index++) delete a.kept(item)[`key${index}`];
      },
      prove: () => assert.deepEqual([item.toJSON(), calls()], [{ id: 1, key0: 0 }, 2 * size - 1]),
    };
  });

/** Writes to a child, and reads a fallback that then has other children. */
function readingFallback(a, size) {
  const Row = rowModel(a);
  const Table = a.model({
    rows: a.list(Row),
    odd: a.list(Row, { fallback: ({ rows }) => rows.filter(({ v }) => v % 2) }),
  });
  return timeFresh(() => {
    const table = Table.parse({ rows: times(2, (id) => ({ id, v: id })) });
    let found = 0;
    return {
      run() {
        for (let round = 0; round < size; round++) {
          table.rows[0].v = round;
          found += table.odd.length;
        }
      },
      prove: () => assert.equal(found, size * 1.5),
    };
  });
}

/** Declares a tagged union of a hundredth of `size` options, and parses one value. */
const declaringUnion = (a, size) =>
  timePerRun(() => {
    const options = times(size / 100, (index) =>
      a.model({ tag: a.oneOf([`t${index}`]), n: a.integer() }),
    );
    assert.ok(a.parse(a.union(options), { tag: 't7', n: 1 }) instanceof options[7]);
  });

/** A form with a tenth of `size` keys, each of which skips 999 items of a nested list. */
function refusingGaps(a, size) {
  const Grid = a.model({ l: a.list(a.model({ c: a.list(a.integer({ optional: true })) })) });
  const form = Object.fromEntries(times(size / 10, (index) => [`l[${index}][c][999]`, '1']));
  return timePerRun(() => assert.equal(Grid.safeParseText(form).error.issues[0].code, 'index'));
}

const deletingKeys = {
  kind: 'dict',
  container: keyed,
  empty(dict) {
    for (const key of Object.keys(dict)) delete dict[key];
  },
};

function writingSharedChild(a, size) {
  const Row = rowModel(a);
  const Parent = a.model({ child: Row });
  return timeFresh(() => {
    const child = new Row({ id: 1, v: 0 });
    const parents = times(size, () => new Parent({ child }));
    const calls = listen(a, parents);
    return {
      run: () => Object.assign(child, { v: 1 }),
      prove: () => assert.deepEqual([calls(), parents.at(-1).child.v], [size, 1]),
    };
  });
}

function refusingHost(a, size) {
  const Link = a.model({ href: a.url() });
  assert.ok(Link.safeParse({ href: 'https://bücher.example/' }).success);
  // Punycode takes time for each character times each different character.
  const host = times(size, (index) => String.fromCodePoint(0x4e00 + (index % 20_000))).join('');
  const data = { href: `https://${host}.example/` };
  const sample = timePerRun(() => Link.safeParse(data));
  assert.equal(Link.safeParse(data).success, false);
  return sample;
}

const list = (a, Row) => a.list(Row);

/** Loops whose size is the number of items. */
export const LOOPS = [
  {
    name: 'rows-watched',
    title: 'A write to each row of a watched list',
    sampler: writingRows({ field: list, watched: true }),
  },
  {
    name: 'rows-dict',
    title: 'A write to each row of a watched dict',
    sampler: writingRows({ field: (a, Row) => a.dict(Row), container: keyed, watched: true }),
  },
  {
    name: 'rows-unique',
    title: 'A write to each row of a `unique` list',
    sampler: writingRows({
      field: (a, Row) => a.list(Row, { unique: true }),
      forbidden: { id: 1 },
    }),
  },
  {
    name: 'rows-check',
    title: 'A write to each row of a list whose items have a `check`',
    sampler: writingRows({
      field: (a, Row) => a.list(a.ref(() => Row, { check: (row) => row.v < 2 })),
      forbidden: { v: 2 },
    }),
  },
  {
    name: 'delete-watched',
    title: 'Deleting every key of a watched dict',
    sampler: emptying({ ...deletingKeys, watched: true }),
  },
  {
    name: 'delete-transaction',
    title: 'Deleting every key of a dict in a transaction',
    sampler: emptying({ ...deletingKeys, atomic: true }),
  },
  {
    name: 'shift-transaction',
    title: 'Emptying a watched list by `shift` in a transaction',
    sampler: emptying({
      kind: 'list',
      container: times,
      watched: true,
      atomic: true,
      empty(items) {
        while (items.length) items.shift();
      },
    }),
  },
  {
    name: 'shift-control',
    title: 'Emptying a plain array of numbers by `shift`',
    note: 'No library takes part. Past some 16,000 items V8 moves the whole array for each `shift`.',
    targets: [],
    sampler: (_a, size) =>
      timePerRun(() => {
        const items = times(size, (index) => index);
        while (items.length) items.shift();
        return items;
      }),
  },
  { name: 'kept-edits', title: 'Adding and deleting kept keys one by one', sampler: editingKept },
  {
    name: 'fallback-reads',
    title: 'A write to a child and a read of a `fallback` list, by rounds',
    sampler: readingFallback,
  },
  {
    name: 'union-options',
    title: 'Declaring a tagged union of 100 and of 1,000 options, and one parse',
    sampler: declaringUnion,
  },
  {
    name: 'form-gaps',
    title: 'Refusing a form of 1,000 and of 10,000 keys that skip indexes',
    sampler: refusingGaps,
  },
  {
    name: 'many-parents',
    title: 'One write to a child, by number of watched parents',
    sampler: writingSharedChild,
  },
  {
    name: 'long-host',
    title: 'Refusing a URL, by number of non-ASCII characters in its host',
    sampler: refusingHost,
  },
];

/** Times the parsing of `leaf` inside `depth` levels of `wrap`, after refusing 7 in its place. */
function parsingNested(Root, depth, wrap, leaf) {
  const nest = (inner) => ({
    body: times(depth, () => wrap).reduce((all, one) => one(all), inner),
  });
  const data = nest(leaf);
  assert.deepEqual(Root.parse(data).toJSON(), data);
  assert.equal(Root.safeParse(nest(7)).success, false);
  return timePerCall(() => Root.parse(data));
}

function richText(a, depth) {
  const node = a.ref(() => a.union([a.string(), ...elements]));
  // The tag comes last, so that no option fails before it has read the children.
  const elements = ['p', 'b', 'i', 'quote'].map((tag) =>
    a.model({ children: a.list(node), type: a.oneOf([tag]) }),
  );
  const wrap = (child) => ({ children: [child], type: 'quote' });
  return parsingNested(a.model({ body: node }), depth, wrap, 'text');
}

function untagged(a, depth) {
  const node = a.ref(() => a.union([Named, Counted]), { nullable: true });
  const Named = a.model({ next: node, name: a.string() });
  const Counted = a.model({ next: node, count: a.integer() });
  return parsingNested(a.model({ body: node }), depth, (next) => ({ next, count: 1 }), null);
}

/** Inputs whose size is their depth. */
export const NESTINGS = [
  { name: 'rich-text', title: 'Parsing rich text, by depth', sampler: richText },
  { name: 'untagged', title: 'Parsing two untagged recursive models, by depth', sampler: untagged },
];

/** Samples plain writes, after an unrelated instance went through `treat` and was written to. */
export async function writingBesideSealed(treat) {
  const { declare } = await crowded('attrium');
  const records = goodRecords(cheap, 256);
  const Guarded = declare(cheap, (self) => self.pages !== 13);
  const other = treat(new Guarded({ ...records[0], pages: 1 }));
  proveWrites(cheap, other);
  assert.throws(() => Object.assign(other, { pages: 13 }));

  const Book = declare(cheap);
  const books = records.map((values) => new Book(values));
  return timePerCall((turn) => {
    for (let index = 0; index < 256; index++)
      books[index].pages = records[(index + turn) & 255].pages;
    return books;
  }, 256);
}
