/** The rules as plain functions, for libraries that take their limits in that form. */
export const PREDICATES = {
  string: ({ pattern, minLength, maxLength }) =>
    pattern
      ? (text) => pattern.test(text)
      : (text) => text.length >= minLength && text.length <= maxLength,
  number:
    ({ min, max }) =>
    (value) =>
      value >= min && value <= max,
  integer:
    ({ min, max }) =>
    (value) =>
      Number.isInteger(value) && value >= min && value <= max,
};
