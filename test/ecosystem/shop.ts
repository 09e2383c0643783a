import * as a from 'attrium';

export class Author extends a.model({
  name: a.string({ minLength: 1 }),
  living: a.boolean({ default: true, path: 'is_living' }),
}) {}

/** A model whose JSON differs from its attributes, and whose static methods mislead libraries. */
export class Book extends a.model(
  {
    title: a.string({ minLength: 1 }),
    price: a.number({ min: 0, max: 100 }),
    salePrice: a.number({ optional: true, path: 'sale_price' }),
    sold: a.bigint({ min: 0n, default: 0n }),
    authors: a.list(Author, { default: () => [] }),
  },
  {
    invariants: {
      'a sale lowers the price': {
        field: 'salePrice',
        check: ({ price, salePrice }) => salePrice === undefined || salePrice < price,
      },
    },
  },
) {
  static create(title: string): Book {
    return new Book({ title, price: 0 });
  }

  get label(): string {
    return `${this.title} (${this.price})`;
  }
}
