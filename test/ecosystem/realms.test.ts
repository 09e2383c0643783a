import { runInNewContext as foreign } from 'node:vm';
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { z } from 'zod';

const EPOCH = '1970-01-01T00:00:00.000Z';

test.each([
  ['datetime', a.datetime(), 'new Date(0)', EPOCH],
  ['list', a.list(a.integer()), '[1, 2]', [1, 2]],
  ['tuple', a.tuple([a.integer()]), '[1]', [1]],
  ['dict', a.dict(a.integer()), '({ one: 1 })', { one: 1 }],
  ['json', a.json(), '({ one: [1] })', { one: [1] }],
  ['a model', a.model({ one: a.integer() }), '({ one: 1 })', { one: 1 }],
  ['bytes', a.bytes(), 'new Uint8Array([1, 2])', 'AQI='],
  ['a union', a.union([a.model({}), a.datetime()]), 'new Date(0)', EPOCH],
])('%s takes a value from another realm', (_, value, code, json) => {
  const Box = a.model({ value: value as a.Field });
  expect(new Box({ value: foreign(code) }).toJSON()).toEqual({ value: json });
});

test('a Date from another realm is no record, and shows as a date', () => {
  const Box = a.model({ inner: a.model({}) });
  expect(() => new Box({ inner: foreign('new Date(0)') })).toThrow(`got ${EPOCH}`);
});

test('a Date, Map or Set from another realm is copied', () => {
  const [when, ids] = foreign('[new Date(0), new Set([1])]');
  const Box = a.model({
    first: a.datetime({ default: when as Date }),
    checked: z.object({ when: z.any(), ids: z.any() }),
    hidden: secret(a.unknown()),
  });
  const box = new Box({ checked: { when, ids }, hidden: when });
  when.setTime(5);
  ids.clear();
  const times = [box.first, box.checked.when, box.hidden.reveal()].map(Number);
  expect([times, box.checked.ids.size]).toEqual([[0, 0, 0], 1]);
});

test('a pattern, a buffer and a promise from another realm are what they are', () => {
  const Box = a.model({ code: a.string({ pattern: foreign('/^a/') as RegExp }) });
  expect(JSON.stringify(Box.safeParse({ code: 'b' }))).toContain('"limit":"/^a/"');
  const bytes = foreign(`new Uint8Array([${[...Buffer.from('{"code":"a"}')]}]).buffer`);
  expect(Box.parseJson(bytes).code).toBe('a');
  const Late = a.model({
    code: a.string({ check: foreign('async () => false') as () => boolean }),
  });
  expect(() => new Late({ code: 'a' })).toThrow(/async check/);
});
