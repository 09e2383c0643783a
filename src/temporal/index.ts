export { Temporal } from 'temporal-polyfill';
export { duration } from './duration.js';
export { type InstantInput, instant } from './instant.js';
export { type Interval, interval } from './interval.js';
export { plainDate } from './plain-date.js';
