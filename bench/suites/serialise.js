import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { timePerCall } from '../harness/samplers.js';
import { proveParse } from '../proofs.js';
import { book, goodRecords, shelfOf } from '../shapes.js';

function serialising(shape, model, serialise) {
  proveParse(shape, (data) => model.parse(data));
  const records = goodRecords(shape, 256);
  const values = records.map((data) => model.parse(data));
  assert.deepEqual(values.map(serialise), records);
  assert.notEqual(serialise(values[0]), values[0]);
  return timePerCall((index) => serialise(values[index & 255]));
}

const measure = (suffix, what, shapeFor) => ({
  name: `to-json-${suffix}`,
  title: `\`toJSON\`, ${what}`,
  unit: 'ns',
  note:
    'Zod runs `z.encode`, which also checks the value again, as it may have changed since `parse`. ' +
    'Where a schema has no codec, a Zod user can skip the step: the value is plain data already.',
  subjects: {
    async attrium() {
      const { declare } = await crowded('attrium');
      const shape = shapeFor(declare);
      return serialising(shape, class extends declare(shape) {}, (value) => value.toJSON());
    },
    async Zod() {
      const { declare, z } = await crowded('zod');
      const shape = shapeFor(declare);
      const schema = declare(shape);
      return serialising(shape, schema, (value) => z.encode(schema, value));
    },
  },
  targets: [{ subject: 'attrium', against: ['Zod'], atMost: 1 }],
});

export default [
  measure('flat', 'six fields', () => book),
  measure('nested', 'a parent with ten children', (declare) => shelfOf(declare(book))),
];
