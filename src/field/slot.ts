/** Method of a model that takes over storing: `instance[WRITE](field, stored)`. */
export const WRITE = Symbol.for('attrium.write');

/**
 * What a slot holds in place of `undefined`. Vitest's `toEqual` finds two objects unequal if a
 * symbol key of theirs has that value, and leaving the slot out would give instances many shapes.
 */
export const ABSENT = Symbol.for('attrium.absent');

/** Method of a model that is called before a list, dict or model inside it is handed out. */
export const EXPOSE = Symbol.for('attrium.expose');
