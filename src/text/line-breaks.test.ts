import * as a from 'attrium';
import { expect, test } from 'vitest';

const Note = a.model(
  {
    body: a.string({ maxLength: 5 }),
    lines: a.list(a.string(), { separator: '\r\n', optional: true }),
    byDay: a.dict(a.list(a.string()), { optional: true }),
  },
  { unknown: 'keep' },
);

test('in a form a line break is one character', () => {
  const form = new FormData();
  for (const key of ['body', 'lines', 'byDay[mon]', 'byDay[mon]', 'other'])
    form.append(key, 'ab\r\ncd');
  const text = 'ab\ncd';
  const expected = { body: text, lines: ['ab', 'cd'], byDay: { mon: [text, text] }, other: text };
  expect(Note.parseText(form).toJSON()).toEqual(expected);
  expect(a.standard(Note, { text: true })['~standard'].validate(form).value.toJSON()).toEqual(
    expected,
  );
  const record = { body: 'ab\r\ncd', byDay: { mon: ['ab\r\ncd'] } };
  expect(Note.parseText(record, { form: true }).toJSON()).toEqual({
    body: text,
    byDay: { mon: [text] },
  });
  expect(record.body).toBe('ab\r\ncd');
});

test('a row of a file keeps its line breaks', () => {
  expect(Note.parseText({ body: 'a\r\nb' }).body).toBe('a\r\nb');
});
