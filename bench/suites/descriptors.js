import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { timePerCall } from '../harness/samplers.js';

const COUNT = 256;

/** attrium, after twenty other classes have used `property` and `lazy` too. */
async function crowdedWithDescriptors() {
  const { a } = await crowded('attrium');
  for (let number = 0; number < 20; number++) {
    const [stored, computed, remembered] = ['stored', 'computed', 'kept'].map(
      (one) => one + number,
    );
    const Other = a.define(class {}, {
      [computed]: a.property({ get: number % 2 ? (self) => self[stored] : () => number }),
      [remembered]: a.lazy(number % 2 ? (self) => `${self[stored]}` : (self) => [self[stored]]),
    });
    for (let index = 0; index < 500; index++) {
      const other = Object.assign(new Other(), { [stored]: index });
      assert.equal(other[computed], number % 2 ? index : number);
      assert.equal(other[remembered], other[remembered]);
    }
  }
  return a;
}

class Rectangle {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }
}

function reading(Shape, remembers) {
  const shapes = Array.from({ length: COUNT }, (_, index) => new Shape(index + 1, 3));
  for (const shape of shapes) {
    assert.equal(shape.area, shape.width * 3);
    shape.height = 4;
    assert.equal(shape.area, shape.width * (remembers ? 3 : 4));
  }
  return timePerCall(() => {
    let sum = 0;
    for (let index = 0; index < COUNT; index++) sum += shapes[index].area;
    return sum;
  }, COUNT);
}

const area = (self) => self.width * self.height;
const common = {
  unit: 'ns',
  targets: [{ subject: 'attrium', against: ['hand-written'], atMost: 1.5 }],
};

export default [
  {
    ...common,
    name: 'property',
    title: 'Reading a `property`',
    subjects: {
      async attrium() {
        const a = await crowdedWithDescriptors();
        return reading(a.define(class extends Rectangle {}, { area: a.property({ get: area }) }));
      },
      'hand-written': () =>
        reading(
          class extends Rectangle {
            get area() {
              return this.width * this.height;
            }
          },
        ),
    },
  },
  {
    ...common,
    name: 'lazy',
    title: 'Reading a filled `lazy`',
    subjects: {
      async attrium() {
        const a = await crowdedWithDescriptors();
        return reading(a.define(class extends Rectangle {}, { area: a.lazy(area) }), true);
      },
      'hand-written': () =>
        reading(
          class extends Rectangle {
            #area;
            get area() {
              this.#area ??= this.width * this.height;
              return this.#area;
            }
          },
          true,
        ),
    },
  },
];
