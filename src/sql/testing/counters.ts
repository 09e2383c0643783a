import * as a from 'attrium';
import { table } from 'attrium/sql';

export class Counter extends a.model({
  id: a.integer(),
  count: a.integer({ default: 0 }),
  version: a.integer({ default: 0 }),
}) {}

export const counters = table(Counter, { name: 'counters', version: 'version' });
