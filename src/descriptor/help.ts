import { assertTarget } from './arguments.js';
import type { Attribute } from './install.js';
import { innermost, isClass, ownerOf, reachableAttributes } from './lookup.js';
import { nameOf } from './protocol.js';

function linesOf({ name, owner, doc, descriptor }: Attribute, target: object): string[] {
  const inner = innermost(descriptor) as { describe?(): string; doc?: string };
  const rules = inner.describe?.();
  // The base that `model()` returns is part of the class that extends it, and has no name to show.
  const isInherited = owner !== ownerOf(target) && owner.name;
  const head = `${name}${rules ? `: ${rules}` : ''}${isInherited ? ` (from ${owner.name})` : ''}`;
  const text = (doc ?? inner.doc)?.split('\n') ?? [];
  return [`  ${head}`, ...text.map((line) => `    ${line}`)];
}

/**
 * The managed attributes of a class or an object as readable text, with their docs, rules and
 * defaults. It reads no attribute, so it shows no instance's values.
 */
export function help(target: object): string {
  assertTarget('help', target);
  const attributes = reachableAttributes(isClass(target) ? target.prototype : target);
  const statics = (isClass(target) ? reachableAttributes(target) : [])
    .filter((attribute) => !attributes.includes(attribute))
    .map((attribute) => ({ ...attribute, name: `static ${attribute.name}` }));
  const lines = [...attributes, ...statics].flatMap((attribute) => linesOf(attribute, target));
  const title = nameOf(ownerOf(target));
  return lines.length ? [title, ...lines].join('\n') : `${title} has no managed attributes`;
}
