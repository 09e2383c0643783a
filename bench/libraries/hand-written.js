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
