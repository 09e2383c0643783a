/**
 * One value for every installed copy of the package: the first copy to ask supplies it.
 * The number in the key names the internal protocol, and changes when copies can no longer mix.
 */
export function share<T>(name: string, value: T): T {
  const realm = globalThis as Record<symbol, T | undefined>;
  const key = Symbol.for(`attrium.1.${name}`);
  realm[key] ??= value;
  return realm[key];
}
