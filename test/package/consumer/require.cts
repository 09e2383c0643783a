import assert = require('node:assert/strict');
import a = require('attrium');

class Book extends a.model({ price: a.number({ min: 0 }) }) {}

const book = new Book({ price: 12 });
// @ts-expect-error the published types reach CommonJS too
assert.throws(() => (book.price = '5'), a.ValidationError);
assert.deepEqual(book.toJSON(), { price: 12 });

// A program that loads it both ways gets one copy.
import('attrium').then((imported) => assert.equal(imported.model, a.model));
