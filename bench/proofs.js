// A subject shows that it does the work before it is timed.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { badRecords, badValues, goodRecords, goodValue } from './shapes.js';

const asJson = (value) => JSON.parse(JSON.stringify(value));

/** `parse` returns what fits `shape`, and throws for each way of breaking it. */
export function proveParse(shape, parse) {
  for (const good of goodRecords(shape, 4)) assert.deepEqual(asJson(parse(good)), good);
  for (const bad of badRecords(shape)) assert.throws(() => parse(bad), `took ${inspect(bad)}`);
}

/** Each attribute of `instance` takes a good value, and keeps it when a bad one is refused. */
export function proveWrites(shape, instance) {
  for (const [name, rule] of Object.entries(shape)) {
    const good = goodValue(rule, 11);
    instance[name] = good;
    for (const bad of badValues(rule)) {
      assert.throws(() => Object.assign(instance, { [name]: bad }), `${name} took ${inspect(bad)}`);
    }
    assert.deepEqual(asJson(instance[name]), good);
  }
}

/** `list` takes a good item, and stays as it is when a bad one is refused. */
export function provePush(item, list, good = goodValue(item, 11)) {
  const { length } = list;
  list.push(good);
  for (const bad of badValues(item)) assert.throws(() => list.push(bad), `took ${inspect(bad)}`);
  assert.deepEqual(asJson([list.pop(), list.length]), [good, length]);
}
