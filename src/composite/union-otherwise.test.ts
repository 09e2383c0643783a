import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { passesSchema, schemaTest } from '../../test/support/passes-schema.js';
import { issuesOf } from '../../test/support/refusal.js';

class Push extends a.model({ type: a.oneOf(['push']), size: a.integer() }) {}
class Fork extends a.model({ type: a.oneOf(['fork', 'clone']) }) {}
class Other extends a.model({ type: a.string() }, { unknown: 'keep' }) {}
const event = a.union([Push, Fork], { otherwise: Other });
const Log = holderOf(event);

test('an unknown tag goes to otherwise, and a known one never does', () => {
  const star = Log.parse({ value: { type: 'star', count: 2 } });
  expect(star.value).toBeInstanceOf(Other);
  expect(star.toJSON().value).toEqual({ type: 'star', count: 2 });
  expect(Log.parse({ value: { type: 'clone' } }).value).toBeInstanceOf(Fork);
  expect(issuesOf(() => Log.parse({ value: { type: 'push', size: 'x' } }))).toEqual([
    'value.size type',
  ]);
  expect(issuesOf(() => Log.parse({ value: {} }))).toEqual(['value.type required']);
  expect(Log.parseText({ 'value.type': 'star' }).value).toBeInstanceOf(Other);
  expect(Log.parseText({ 'value.type': 'push', 'value.size': '1' }).value).toBeInstanceOf(Push);
});

test('its instance can neither come with a known tag nor be given one', () => {
  expect(() => new Log({ value: new Other({ type: 'push' }) })).toThrow(a.ValidationError);
  const log = new Log({ value: new Other({ type: 'star' }) });
  expect(() => (log.value.type = 'fork')).toThrow(/a tag that no other option has/);
  log.value.type = 'watch';
  expect(log.toJSON().value).toEqual({ type: 'watch' });
});

test('mergePatch moves between it and the other options', () => {
  const log = Log.parse({ value: { type: 'star' } });
  expect(a.mergePatch(log, { value: { type: 'push', size: 1 } }).value).toBeInstanceOf(Push);
  expect(a.mergePatch(log, { value: { type: 'star' } }).value).toBeInstanceOf(Other);
  expect(issuesOf(() => a.mergePatch(log, { value: { type: 'push', size: 'x' } }))).toEqual([
    'value.size type',
  ]);
});

test('the tag may have another key in JSON', () => {
  const options = { naming: 'snake_case' };
  const Known = a.model({ eventType: a.oneOf(['known']), n: a.integer() }, options);
  const Rest = a.model({ eventType: a.string() }, options);
  const Box = holderOf(a.union([Known], { otherwise: Rest }));
  expect(Box.parse({ value: { event_type: 'x' } }).value).toBeInstanceOf(Rest);
  expect(new Box({ value: { eventType: 'x' } }).value).toBeInstanceOf(Rest);
  expect(issuesOf(() => new Box({ value: { eventType: 'known' } }))).toEqual(['value.n required']);
});

test('it needs a tag', () => {
  const Box = holderOf(a.union([a.model({ n: a.integer() })], { otherwise: Other }));
  expect(() => Box.parse({ value: { n: 1 } })).toThrow(/needs models with a tag/);
});

schemaTest('its schema keeps the known tags out', () => {
  const values = [{ type: 'star' }, { type: 'push', size: 1 }, { type: 'push' }, {}];
  expect(values.map(passesSchema(event))).toEqual([true, true, false, false]);
});
