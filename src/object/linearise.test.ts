import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { table } from '../../test/fixtures/cpython/table.js';

describe('C3 order', () => {
  const hierarchies = table('hierarchies');

  class Root {
    visit(): string {
      return '';
    }
  }

  function declare(name: string, parents: a.Trait[]): a.Trait {
    return a.trait(parents, (Base: typeof Root) => {
      class Made extends Base {
        override visit() {
          return name + super.visit();
        }
      }
      return Object.defineProperty(Made, 'name', { value: name });
    });
  }

  const names = (target: object) =>
    a
      .mro(target)
      .map(({ name }) => name)
      .join('');

  test('the table has 500 hierarchies, with and without a refusal', () => {
    expect(hierarchies).toHaveLength(500);
    const refused = hierarchies.filter((row) => row.join().includes('!')).length;
    expect(refused).toBeGreaterThan(100);
    expect(refused).toBeLessThan(400);
  });

  test('every order, chain of super calls and refusal is that of CPython', () => {
    for (const row of hierarchies) {
      const traits = new Map<string, a.Trait>();
      for (const cell of row) {
        const [name = '', bases = '', result = ''] = cell.split(/[:=!]/);
        const parents = [...bases].map((base) => traits.get(base) as a.Trait);
        const where = `${cell} in ${row.join(' ')}`;
        if (cell.includes('!')) {
          const conflict = new RegExp(`no consistent order .* for ${[...result].join(', ')}$`);
          expect(() => declare(name, parents), where).toThrow(conflict);
          expect(() => a.inherit(parents, Root), where).toThrow(conflict);
          continue;
        }
        const made = declare(name, parents);
        traits.set(name, made);
        const Made = a.inherit([made], Root);
        const instance = new Made();
        const accepted = [...traits].filter(([, other]) => instance instanceof other);
        expect(names(Made), where).toBe(result);
        expect(instance.visit(), where).toBe(result);
        expect(name + names(a.inherit(parents, Root)), where).toBe(result);
        expect(accepted.map(([key]) => key)).toEqual([...result].sort());
      }
    }
  });
});
