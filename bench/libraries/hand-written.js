const ISBN = /^\d{9}[\dX]$/;

function refuse(name, value) {
  throw new TypeError(`Book.${name}: cannot be ${value}`);
}

/** The shape `book` as a careful programmer writes it without a library. */
export class Book {
  #isbn;
  #title;
  #price;
  #pages;
  #inStock;
  #format;

  constructor(values) {
    this.isbn = values.isbn;
    this.title = values.title;
    this.price = values.price;
    this.pages = values.pages;
    this.inStock = values.inStock;
    this.format = values.format;
  }

  get isbn() {
    return this.#isbn;
  }
  set isbn(value) {
    if (typeof value !== 'string' || !ISBN.test(value)) refuse('isbn', value);
    this.#isbn = value;
  }

  get title() {
    return this.#title;
  }
  set title(value) {
    if (typeof value !== 'string' || value.length < 1) refuse('title', value);
    if (value.length > 200 && [...value].length > 200) refuse('title', value);
    this.#title = value;
  }

  get price() {
    return this.#price;
  }
  set price(value) {
    if (typeof value !== 'number' || !(value >= 0 && value <= 1000)) refuse('price', value);
    this.#price = value;
  }

  get pages() {
    return this.#pages;
  }
  set pages(value) {
    if (!Number.isInteger(value) || value < 1 || value > 10_000) refuse('pages', value);
    this.#pages = value;
  }

  get inStock() {
    return this.#inStock;
  }
  set inStock(value) {
    if (typeof value !== 'boolean') refuse('inStock', value);
    this.#inStock = value;
  }

  get format() {
    return this.#format;
  }
  set format(value) {
    if (value !== 'hardback' && value !== 'paperback' && value !== 'audio') refuse('format', value);
    this.#format = value;
  }
}

const FAULTS = {
  string: ({ minLength, maxLength }) =>
    `typeof value !== 'string' || value.length < ${minLength} ||
     (value.length > ${maxLength} && [...value].length > ${maxLength})`,
  number: ({ min, max }) => `typeof value !== 'number' || !(value >= ${min} && value <= ${max})`,
  integer: ({ min, max }) => `!Number.isInteger(value) || value < ${min} || value > ${max}`,
  boolean: () => `typeof value !== 'boolean'`,
  oneOf: ({ values }) => values.map((one) => `value !== '${one}'`).join(' && '),
};

/** A class in the manner of `Book`, for a shape that is too wide to type out. */
export function classOf(shape) {
  const members = Object.entries(shape).map(
    ([name, rule]) => `
      #${name};
      get ${name}() { return this.#${name}; }
      set ${name}(value) {
        if (${FAULTS[rule.kind](rule)}) refuse('${name}', value);
        this.#${name} = value;
      }`,
  );
  const stores = Object.keys(shape).map((name) => `this.${name} = values.${name};`);
  const source = `return class { constructor(values) { ${stores.join('\n')} } ${members.join('')} }`;
  return new Function('refuse', source)(refuse);
}
