// All that the package knows of Vue's reactive proxies. Vue does not wrap an object that has a
// `Symbol.toStringTag` of its own, which is why the internal classes have one.

/** The key under which one of Vue's proxies gives its target. Vue does not wrap what has one. */
export const VUE_TARGET = '__v_raw';

/** Whether Vue uses a name to ask an object what it is. */
export function isVueProbe(name: string): boolean {
  return name.startsWith('__v_');
}

/** Whether a value came through Vue's `readonly`. */
export function isVueReadonly(value: object): boolean {
  return !!(value as { __v_isReadonly?: boolean }).__v_isReadonly;
}

/** The object behind one of Vue's proxies, which must not be stored or compared. */
export function unwrap<Value extends object>(value: Value): Value {
  const target = (value as { [VUE_TARGET]?: Value })[VUE_TARGET];
  return target && !Object.hasOwn(value, VUE_TARGET) ? unwrap(target) : value;
}
