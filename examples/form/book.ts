import * as a from 'attrium';

// The page's policy forbids eval. This keeps attrium from trying, which the browser would report.
a.configure({ compile: false });

export class Book extends a.model(
  {
    title: a.string({ trim: true, minLength: 1, maxLength: 80 }),
    author: a.string({ trim: true, minLength: 1, maxLength: 60 }),
    isbn: a.string({ pattern: /^\d{9}[\dX]$/, message: 'expected nine digits, then a digit or X' }),
    published: a.date({ min: '1450-01-01' }),
    price: a.number({ min: 0, max: 100, multipleOf: 0.01 }),
    salePrice: a.number({ min: 0, multipleOf: 0.01, optional: true }),
    tags: a.list(a.string({ trim: true, minLength: 1, maxLength: 20 }), {
      unique: true,
      maxLength: 4,
      default: () => [],
    }),
  },
  {
    invariants: {
      'a sale lowers the price': {
        field: 'salePrice',
        check: ({ price, salePrice }) =>
          salePrice === undefined || salePrice < price || `expected less than the price, ${price}`,
      },
    },
  },
) {}
