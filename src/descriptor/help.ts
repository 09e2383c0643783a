import { assertTarget } from '../base/arguments.js';
import { type Class, type Descriptor, LAYOUT, nameOf } from '../base/protocol.js';
import type { Attribute } from './install.js';
import {
  chainOf,
  innermost,
  isClass,
  nearestProperty,
  ownerOf,
  reachableAttributes,
} from './lookup.js';

/** The class that a reader takes for the owner: in `class Book extends model(…)` that is `Book`. */
function declaringClass(owner: Class, shown: Class): Class {
  const classes = chainOf(shown) as Class[];
  const descendants = classes.slice(0, classes.indexOf(owner) + 1);
  return descendants.findLast((one) => !Object.hasOwn(one, LAYOUT)) ?? shown;
}

/** A descriptor's line of rules, if it has one, and the lines of its doc. */
function wordsOf(descriptor: Descriptor): { rules: string | undefined; doc: string[] } {
  const inner = innermost(descriptor) as Descriptor & { describe?(): string };
  const doc = (descriptor.doc ?? inner.doc)?.split('\n') ?? [];
  return { rules: inner.describe?.(), doc: doc.map(indent) };
}

function indent(line: string): string {
  return `  ${line}`;
}

function linesOf({ name, owner, descriptor }: Attribute, target: object): string[] {
  const { rules, doc } = wordsOf(descriptor);
  const source = declaringClass(owner, ownerOf(target));
  const origin = source !== ownerOf(target) && source.name ? ` (from ${nameOf(source)})` : '';
  return [`${name}${rules ? `: ${rules}` : ''}${origin}`, ...doc].map(indent);
}

/**
 * A `Map` has `get`, `set` and `delete` too, so this also asks for `doc`, `describe` or `setName`.
 */
function isDescriptor(target: object): target is Descriptor {
  const hasAny = (...names: string[]) => names.some((name) => nearestProperty(target, name));
  return hasAny('get', 'set', 'delete') && hasAny('doc', 'describe', 'setName');
}

/**
 * The managed attributes of a class or an object, or one descriptor, as readable text with docs,
 * rules and defaults. It reads no attribute, so it shows no instance's values.
 */
export function help(target: object): string {
  assertTarget('help', target);
  const attributes = reachableAttributes(isClass(target) ? target.prototype : target);
  const statics = (isClass(target) ? reachableAttributes(target) : [])
    .filter((attribute) => !attributes.includes(attribute))
    .map((attribute) => ({ ...attribute, name: `static ${attribute.name}` }));
  const lines = [...attributes, ...statics].flatMap((attribute) => linesOf(attribute, target));
  const title = nameOf(ownerOf(target));
  const about = Object(ownerOf(target))[LAYOUT]?.doc;
  if (lines.length) return [about ? `${title}: ${about}` : title, ...lines].join('\n');
  if (isClass(target) || !isDescriptor(target)) return `${title} has no managed attributes`;
  const { rules = 'descriptor', doc } = wordsOf(target);
  return [rules, ...doc].join('\n');
}
