type Same<Left, Right> =
  (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false;

/** `typeOf(value).is<Type>()` compiles only if `value` has exactly that type. */
export function typeOf<Actual>(_value: Actual) {
  return {
    is<Wanted>(..._mismatch: Same<Actual, Wanted> extends true ? [] : [actual: Actual]) {},
  };
}
