// Type-checked here, and compiled and run by src/descriptor/decorator.test.ts, which passes the library in.
import type * as attrium from 'attrium';

export function declareClasses(a: typeof attrium) {
  const runs = { area: 0, total: 0, registry: 0 };
  const percent = a.number({ min: 0, max: 100, doc: 'In percent' });

  class Offer {
    @a.managed(percent) accessor discount = 10;
    @a.managed(percent) accessor tax!: number;
    @a.managed(a.integer({ min: 1 })) static accessor limit = 5;
  }

  class BadOffer {
    @a.managed(percent) accessor discount = 101;
  }

  class Circle {
    #radius = 2;

    @a.lazy get area() {
      runs.area++;
      return 3 * this.#radius ** 2;
    }

    @a.lazy static get registry() {
      return ++runs.registry;
    }

    @a.bound grow(by: number) {
      this.#radius += by;
      return this.#radius;
    }
  }

  class Balloon extends Circle {
    override grow(by: number) {
      return super.grow(by * 10);
    }
  }

  const loud = <This>(method: (this: This) => string, _: ClassMethodDecoratorContext) =>
    function (this: This) {
      return method.call(this).toUpperCase();
    };

  class Greeter {
    word = 'hello';
    early = this.inner;

    @loud @a.bound inner() {
      return this.word;
    }

    @a.bound @loud outer() {
      return this.word;
    }
  }

  class Line extends a.model({ price: a.number(), count: a.integer() }) {
    @a.cached get total() {
      runs.total++;
      return this.price * this.count;
    }
  }

  const misuses = {
    field: () =>
      class {
        // @ts-expect-error: only an accessor can be managed
        @a.managed(percent) price = 1;
      },
    method: () =>
      class {
        // @ts-expect-error: only a getter can be lazy
        @a.lazy area() {}
      },
    bare: () =>
      class {
        // @ts-expect-error: the descriptor is missing
        @a.managed accessor price = 1;
      },
    mistyped: () =>
      class {
        // @ts-expect-error: a number field gives no strings
        @a.managed(percent) accessor price = 'free';
      },
    hidden: () =>
      class {
        @a.managed(percent) accessor #price = 1;
        read = () => this.#price;
      },
  };

  return { runs, Offer, BadOffer, Circle, Balloon, Greeter, Line, misuses };
}
