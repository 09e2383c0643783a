/**
 * The context of a standard decorator call, or `undefined` for a plain call such as `lazy(fn)`.
 * Refuses a legacy decorator call, and a member that is none of `kinds`.
 */
export function decoratorContext(
  decorator: string,
  args: unknown[],
  kinds: readonly string[],
): DecoratorContext | undefined {
  const [, second] = args;
  // A legacy decorator gets (prototype, key, property descriptor).
  if (typeof second === 'string' || typeof second === 'symbol') {
    throw new TypeError(
      `@${decorator} ${String(second)}: called as a legacy decorator. ` +
        'Turn "experimentalDecorators" off, or use define() instead',
    );
  }
  const context = second as DecoratorContext | undefined;
  if (typeof context?.addInitializer !== 'function') return undefined;
  if (!kinds.includes(context.kind)) {
    throw new TypeError(
      `@${decorator} ${String(context.name)}: expected to decorate ` +
        `${kinds.map(withArticle).join(' or ')}, got ${withArticle(context.kind)}`,
    );
  }
  return context;
}

function withArticle(kind: string): string {
  return `${kind === 'accessor' ? 'an' : 'a'} ${kind}`;
}
