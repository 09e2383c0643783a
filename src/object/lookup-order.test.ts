import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { table } from '../../test/fixtures/cpython/table.js';

describe('attribute look-up', () => {
  const rows = table('lookups')
    .slice(1)
    .map(([kind = '', own, inherited, hook, action = '', ...outcomes]) => ({
      kind,
      own: own === 'yes',
      inherited: inherited === 'yes',
      hook: hook === 'yes',
      action,
      outcomes,
    }));
  type Row = (typeof rows)[number];
  type Instance = { x?: unknown };

  let calls: string[] = [];
  function note(call: string, result?: string) {
    calls.push(call);
    return result;
  }

  const hooks = {
    get: (_: unknown, owner: a.Class) => note('get', `described for ${owner.name}`),
    set: (_: unknown, value: unknown) => note(`set ${value}`),
    delete: () => note('delete'),
  };
  const read = () => note('get', 'computed');
  const stock: Record<string, a.Descriptor<unknown, object>> = {
    'read-only property': a.property({ get: read }),
    'write-only property': a.property({ set: hooks.set }),
    'full property': a.property({ ...hooks, get: read }),
    'failing property': a.property({
      get(instance) {
        note('get');
        throw new a.AttributeError(instance, 'x', 'is not there');
      },
    }),
    lazy: a.lazy(read),
    method: a.bound((self: object) => `instance of ${self.constructor.name}`),
    'class method': a.classMethod((owner: a.Class) => `class ${owner.name}`),
    'static method': a.staticMethod((...args) => `${args.length} arguments`),
  };

  function build({ kind, own, inherited, hook }: Row): Instance {
    const Base: new () => object = hook
      ? a.dynamic({ missing: () => note('missing', 'fallback') })
      : class {};
    class Parent extends Base {}
    class Child extends Parent {}
    const custom = Object.entries(hooks).filter(([name]) => kind.split('+').includes(name));
    if (kind === 'class value') Object.assign(Parent.prototype, { x: 'class value' });
    else if (kind !== 'nothing') a.define(Parent, { x: stock[kind] ?? Object.fromEntries(custom) });
    const instance = inherited ? new Child() : new Parent();
    const value = { value: 'own value', writable: true, configurable: true };
    return own ? Object.defineProperty(instance, 'x', value) : instance;
  }

  function outcome(action: string, instance: Instance): string {
    calls = [];
    let result: unknown = 'done';
    try {
      if (action === 'get') result = instance.x;
      else if (action === 'set') instance.x = 'assigned';
      else a.unset(instance, 'x');
    } catch (error) {
      if (!(error instanceof a.AttributeError)) throw error;
      result = error.name;
    }
    return [...calls, String(typeof result === 'function' ? result() : result)].join(' > ');
  }

  /** What CPython does in the row that differs from this one by `changes`. */
  function cpython(row: Row, changes: Partial<Row>): string[] {
    const key = ({ outcomes: _, ...rest }: Row) => JSON.stringify(rest);
    const wanted = key({ ...row, ...changes });
    return rows.find((other) => key(other) === wanted)?.outcomes ?? [];
  }

  /** CPython's outcomes, changed by the differences that docs/descriptors.md lists and no others. */
  function expected(row: Row): string[] {
    let [first = '', next = ''] = row.outcomes;
    // An own property hides a data descriptor too, until it is deleted.
    if (row.own && /set|delete|property/.test(row.kind)) {
      [first = '', next = ''] = cpython(row, { kind: 'nothing' });
      if (row.action === 'delete') [next = ''] = cpython(row, { own: false, action: 'get' });
    }
    // Unsetting a lazy attribute that holds nothing is no error.
    if (row.kind === 'lazy' && row.action === 'delete') first = 'done';
    const asRead = (result: string) => {
      // A descriptor without `get` cannot be read.
      if (result === 'the descriptor') return row.hook ? 'missing > fallback' : 'AttributeError';
      // A name that does not exist reads as undefined.
      return row.kind === 'nothing' && result === 'AttributeError' ? 'undefined' : result;
    };
    return [row.action === 'get' ? asRead(first) : first, asRead(next)];
  }

  const kinds = [...new Set(rows.map((row) => row.kind))];

  test('the table has every combination', () => {
    expect(kinds).toHaveLength(17);
    expect(rows).toHaveLength(17 * 2 * 2 * 2 * 3);
  });

  test.each(kinds)('%s behaves as in CPython', (kind) => {
    for (const row of rows.filter((candidate) => candidate.kind === kind)) {
      const instance = build(row);
      const outcomes = [outcome(row.action, instance), outcome('get', instance)];
      expect({ ...row, outcomes }).toEqual({ ...row, outcomes: expected(row) });
    }
  });
});
