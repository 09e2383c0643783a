// Times as the clocks of a zone show them, which is what a `datetime-local` input holds.

import { timeOf } from '../base/calendar.js';
import { type Refusal, refuse } from '../issue/refusal.js';

const MINUTE = 60_000;
const DAY = 86_400_000;

const formats = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

/** The offset of a zone at an instant, as in `+01:00`. RFC 3339 has no place for its seconds. */
function offsetAt(time: number, timeZone: string): string {
  let format = formats.get(timeZone);
  if (!format) {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    formats.set(timeZone, format);
  }
  return (
    /GMT([+\u2212-]\d\d:\d\d)/.exec(format.format(time))?.[1]?.replace('\u2212', '-') ?? '+00:00'
  );
}

/** A timestamp without a zone, with the offset of `timeZone`. Of an hour that comes twice, it is in the first. */
export function withOffset(timestamp: string, timeZone: string): string | Refusal {
  for (const shift of [-DAY, DAY]) {
    const offset = offsetAt(timeOf(timestamp) + shift, timeZone);
    if (offsetAt(timeOf(timestamp + offset), timeZone) === offset) return timestamp + offset;
  }
  return refuse('format', `a time that the clocks of ${timeZone} show`, timestamp, 'datetime');
}

/** What the clocks of a zone show at a timestamp, as short as a browser writes it. */
export function wallClock(timestamp: string, timeZone: string): string {
  const time = timeOf(timestamp);
  const offset = offsetAt(time, timeZone);
  const minutes = Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4));
  const shown = new Date(time + (offset[0] === '-' ? -minutes : minutes) * MINUTE);
  return shown.toISOString().replace(/(:00)?\.000Z$|(?<!\.)0*Z$/, '');
}
