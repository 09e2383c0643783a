import * as a from 'attrium';

/** A model with one attribute, `value`. */
export const holderOf = (field) => a.model({ value: field });

/** A function that tells whether `parse` takes a value for the field. */
export function takes(field) {
  const Holder = holderOf(field);
  return (value) => Holder.safeParse({ value }).success;
}

/** A function that gives the JSON form of what `parseText` reads, or the code of its first issue. */
export function textReader(field, options?) {
  const Holder = holderOf(field);
  return (value) => {
    const { data, error } = Holder.safeParseText({ value }, options);
    return error ? { refused: error.issues[0].code } : data.toJSON().value;
  };
}
