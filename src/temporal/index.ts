/**
 * Fields whose values are Temporal objects: instants, dates, durations and intervals.
 * @module attrium/temporal
 */

export { Temporal } from 'temporal-polyfill';
export { duration } from './duration.js';
export { type InstantInput, instant } from './instant.js';
export { type Interval, interval } from './interval.js';
export { plainDate } from './plain-date.js';
