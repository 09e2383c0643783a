/** Brands a field, of this copy of the package or another, with the version of its internals. */
export const FIELD = Symbol.for('attrium.field');

/** Static method of a model class that gives a field for its instances. */
export const AS_FIELD = Symbol.for('attrium.asField');

/** Key, on the prototype of a model, of the function that stores an accepted value in an attribute. */
export const WRITE = Symbol.for('attrium.write');

/**
 * What a slot holds in place of `undefined`. Vitest's `toEqual` finds two objects unequal if a
 * symbol key of theirs has that value, and leaving the slot out would give instances many shapes.
 */
export const ABSENT = Symbol.for('attrium.absent');

/** Key, beside a stored value, of the number of the option of a union that took it. */
export const OPTION = Symbol.for('attrium.option');

/** Method of a derived model's instances: loads one model from an instance of a related one. */
export const LOAD_RELATIVE = Symbol.for('attrium.loadRelative');
