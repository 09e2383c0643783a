import { ATTRIBUTE } from '../base/protocol.js';
import { hiddenByClassField } from '../descriptor/install.js';
import { type Instance, LAYOUT, type ModelType } from '../instance/layout.js';

/** What the source of a model's subclasses tells about constructing one. */
export interface Findings {
  /** Whether the user wrote a constructor, which expects the values as its argument. */
  custom: boolean;
  /** Whether constructing may run code of the user's, which could pass `this` on. */
  runsCode: boolean;
  /** For how many more instances to look out for a class field that hides an attribute. */
  trials: number;
}

/** `new` does not tell whether the constructors finished, so several instances are tried. */
const TRIALS = 16;

/** A compiled class field, or a name that starts a statement and ends or assigns it. */
const MEMBER =
  /\(this,\s*["']([^"']+)|[{};\n/]\s*["']?([^\s"'=;,(){}]+)["']?(?=\s*[=;\n]|\s*\}(?!\s*=))/g;

/** The setter of an `accessor` field: it stores privately, natively or as compiled. */
const STORES = /#|\(this,|native code/;

const findings = /* @__PURE__ */ new WeakMap<object, Findings>();

/** Reads a class once. A method or an `accessor` field in place of an attribute is refused here. */
export function examine(type: ModelType): Findings {
  const known = findings.get(type);
  if (known) return known;
  const found = { custom: false, runsCode: false, trials: 0 };
  const { byName } = type[LAYOUT];
  for (let at = type; at[LAYOUT]; at = Object.getPrototypeOf(at)) {
    if (Object.hasOwn(at, LAYOUT)) continue;
    const source = Function.prototype.toString.call(at);
    found.custom ||= /\bconstructor\s*\(|^function/.test(source);
    found.runsCode ||= found.custom || source.includes('=');
    for (const [, compiled, name = compiled as string] of source.matchAll(MEMBER)) {
      if (name.startsWith('[') || byName.has(name)) found.trials = TRIALS;
    }
    for (const name of Object.getOwnPropertyNames(at.prototype)) {
      const { get, set, value } = Object.getOwnPropertyDescriptor(at.prototype, name) ?? {};
      const stores = value || (STORES.test(`${set}`) && !/super|Reflect/i.test(`${set}`));
      if (stores && byName.has(name) && !(ATTRIBUTE in Object(get)))
        throw hiddenByClassField(type, name);
    }
  }
  findings.set(type, found);
  return found;
}

/**
 * Class fields are defined after the model's constructor has returned, so only a Proxy can see one
 * hide an attribute. The first instances of a suspect class are proxies.
 */
export function onTrial(self: Instance, type: ModelType, found: Findings): Instance {
  found.trials--;
  return new Proxy(self, {
    defineProperty(target, name, descriptor) {
      if (type[LAYOUT].byName.has(name as string) && 'value' in descriptor) {
        found.trials = TRIALS;
        throw hiddenByClassField(type, name as string);
      }
      return Reflect.defineProperty(target, name, descriptor);
    },
  });
}
