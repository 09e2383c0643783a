/** What a message says of an unfit argument: a number as it is, anything else by its kind. */
export function kindOf(value: unknown): string {
  if (value == null || typeof value === 'number') return String(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The error for an argument that is not what `where` takes. */
export function unfit(where: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${where}: expected ${expected}, got ${kindOf(value)}`);
}

/** Refuses what cannot be called. */
export function assertFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') throw unfit(where, 'a function', value);
}

/** Refuses what cannot have attributes. */
export function assertTarget(where: string, value: unknown): void {
  if (Object(value) !== value) throw unfit(where, 'a class or an object', value);
}

/** Refuses an unknown option, and one that is given and not of its type. */
export function assertOptions(
  where: string,
  options: unknown,
  types: Record<string, 'boolean' | 'function' | 'object' | 'string'>,
): void {
  if (typeof options !== 'object' || !options || Array.isArray(options)) {
    throw unfit(where, `{ ${Object.keys(types).join(', ')} }`, options);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, key)) {
      throw new TypeError(
        `${where}: unknown option "${key}", expected one of ${Object.keys(types).join(', ')}`,
      );
    }
    if (value !== undefined && typeof value !== types[key]) {
      throw unfit(where, `"${key}" to be of type ${types[key]}`, value);
    }
  }
}
