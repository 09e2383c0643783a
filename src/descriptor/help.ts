import { assertTarget } from '../base/arguments.js';
import { type Class, LAYOUT, nameOf } from '../base/protocol.js';
import type { Attribute } from './install.js';
import { chainOf, innermost, isClass, ownerOf, reachableAttributes } from './lookup.js';

/** The class that a reader takes for the owner: in `class Book extends model(…)` that is `Book`. */
function declaringClass(owner: Class, shown: Class): Class {
  const classes = chainOf(shown) as Class[];
  const descendants = classes.slice(0, classes.indexOf(owner) + 1);
  return descendants.findLast((one) => !Object.hasOwn(one, LAYOUT)) ?? shown;
}

function linesOf({ name, owner, doc, descriptor }: Attribute, target: object): string[] {
  const inner = innermost(descriptor) as { describe?(): string; doc?: string };
  const rules = inner.describe?.();
  const source = declaringClass(owner, ownerOf(target));
  const origin = source !== ownerOf(target) && source.name ? ` (from ${source.name})` : '';
  const head = `${name}${rules ? `: ${rules}` : ''}${origin}`;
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
