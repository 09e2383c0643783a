/** Whether a value is a `Date`, from this realm or another, as a driver's is under Jest. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}
