import * as a from 'attrium';
import { instant } from 'attrium/temporal';
import { expect, test } from 'vitest';

test.each([a.datetime, instant])('seven fractional digits survive a round trip (%#)', (field) => {
  const data = { at: '2021-04-22T08:15:30.1234560Z' };
  const event = a.model({ at: field() }).parse(data);
  expect(event.at).toBeDefined();
  expect(a.copy(event).toJSON()).toEqual(data);
});
