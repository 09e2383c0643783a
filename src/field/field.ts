import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { generate } from '../base/generate.js';
import { type Class, LAYOUT, nameOf, type Properties, UNATTACHED } from '../base/protocol.js';
import { show } from '../base/show.js';
import { type Accessor, FAST_ACCESSOR } from '../descriptor/install.js';
import { gather, judge, missing, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { toAttributeError, toError } from '../issue/validation-error.js';
import { canonical } from './clone.js';
import { defaultMaker } from './default.js';
import { accessorCode, scopeOf } from './glue.js';
import { readJson } from './json-text.js';
import { JSON_DATA, type Kind, type Rule, type Source, VALUES } from './kind.js';
import { ABSENT, EXPOSE, WRITE } from './slot.js';
import type { FieldOptions, SqlType } from './types.js';

/** Brands a field, of this copy of the package or another. */
export const FIELD = Symbol.for('attrium.field');

export type Options = FieldOptions & Properties;

/** The workings of every field: a kind and its options, and once attached, a name and a slot. */
export class RuntimeField {
  declare readonly spec: Kind;
  declare readonly options: Options;
  declare readonly kind: string;
  declare readonly doc: string | undefined;
  declare readonly sql: SqlType | undefined;
  declare readonly rules: readonly Rule[];
  /** Whether nothing but `rules` and the kind's `parse` stands between a value and its stored form. */
  declare readonly plain: boolean;
  /** Whether a value that passes `rules` is stored as it is, so that `accept` can be skipped. */
  declare readonly direct: boolean;
  /** Whether `undefined` is stored as it is. */
  declare readonly omissible: boolean;
  /** Whether `store` has more to do than to write: warn, compare or lead. */
  declare readonly fussy: boolean;
  // Kinds and options come in many shapes, which V8 reads slowly; so hot paths read these copies.
  declare readonly parse: Kind['parse'];
  declare readonly present: Kind['read'];
  declare readonly serialise: Kind['toJson'];
  declare readonly deep: boolean;
  declare readonly watchful: boolean;
  declare readonly makeDefault: (() => unknown) | undefined;
  declare sensitive: boolean;
  declare name: string;
  /** Its place in JSON. */
  declare path: readonly string[];
  /** The key under which each instance holds the stored form, or `ABSENT`. See `held`, `hold`. */
  declare slot: symbol;
  declare warned: boolean;

  constructor(spec: Kind, options: Options) {
    const { kind, rules = [], deep = false } = spec;
    const { convert, check, fallback, path } = options;
    this.spec = spec;
    this.options = options;
    this.kind = kind;
    this.doc = options.doc;
    this.sql = spec.sql;
    this.rules = rules;
    this.plain = !(spec.prepare || convert || check || options.message);
    this.direct = rules.length > 0 && !(spec.prepare || spec.parse || convert || check);
    this.omissible = !!(options.optional || fallback) && options.default === undefined;
    this.fussy = !!(options.once || options.deprecated || spec.leads);
    this.parse = spec.parse;
    this.present = spec.read;
    this.serialise = spec.toJson;
    this.deep = deep;
    this.watchful = deep && !!(check || spec.watchful);
    this.makeDefault = defaultMaker(kind, options.default);
    this.sensitive = false;
    this.name = '';
    this.path = typeof path === 'string' ? path.split('.') : [...(path ?? [])];
    this.slot = FIELD;
    this.warned = false;
    assertArgument(
      !(fallback && this.makeDefault),
      kind,
      'default and fallback contradict each other',
    );
    if (path !== undefined) {
      const named = this.path.length && this.path.every((key) => key && typeof key === 'string');
      assertArgument(
        named,
        kind,
        'option path: expected keys of objects, as text that is not empty',
      );
    }
  }

  /** Its place in input of that shape. */
  pathIn(source: Source): readonly string[] {
    return source.json ? this.path : [this.name];
  }

  /** Whether a value passes `rules`. */
  fits(value: unknown): boolean {
    const { rules } = this;
    for (let index = 0; index < rules.length; index++) {
      if (!(rules[index] as Rule).test(value as never)) return false;
    }
    return true;
  }

  /** The stored form of `input`, or a `Refusal`. */
  accept(input: unknown, source: Source, depth: number): unknown {
    if (input === undefined && this.omissible) return input;
    if (input != null && this.plain && !source.text && this.fits(input)) {
      return this.parse ? this.parse(input as never, source, depth) : input;
    }
    return this.reword(this.admit(input, source, depth));
  }

  /** Gives the field's own problems its `message`. */
  reword<Result>(stored: Result): Result {
    const { message } = this.options;
    if (message && stored instanceof Refusal) {
      for (const problem of stored.problems) if (!problem.path.length) problem.message ??= message;
    }
    return stored;
  }

  private admit(given: unknown, from: Source, depth: number): unknown {
    const { spec, options, rules } = this;
    let input = given;
    let source = from;
    const isBlank = (): boolean =>
      !!source.text && typeof input === 'string' && !(spec.fromText ? input.trim() : input);
    if (isBlank()) input = undefined;
    const absent = input === undefined;
    if (absent && this.makeDefault) {
      input = this.makeDefault();
      source = VALUES;
    }
    if (options.convert && input !== undefined && !(input === null && options.nullable)) {
      try {
        input = options.convert(input);
      } catch (error) {
        return refuseWith('convert', `cannot be converted: ${(error as Error)?.message ?? error}`);
      }
      if (!absent && (input === undefined || isBlank()))
        return this.admit(undefined, source, depth);
    }
    if (input === undefined) {
      if (options.optional || options.fallback) return input;
      if (source.text && options.nullable) return null;
      if (!spec.judgesMissing) return missing();
    }
    if (source.text && spec.fromText && typeof input === 'string') {
      input = spec.fromText(this.deep ? input : input.trim(), source.text);
      if (input instanceof Refusal) return input;
      if (spec.fromText === readJson) source = JSON_DATA;
    }
    if (input === null && options.nullable) return input;
    if (spec.prepare) input = spec.prepare(input, source);
    let refusal: Refusal | undefined;
    for (const rule of rules) {
      if (rule.test(input as never)) continue;
      refusal = gather(refusal, refuse(rule.code, rule.expected, input, rule.limit));
      if (rule === rules[0]) return refusal;
    }
    const stored = spec.parse ? spec.parse(input as never, source, depth) : input;
    if (stored instanceof Refusal) return gather(refusal, stored);
    return refusal ?? (options.check && this.check(stored)) ?? stored;
  }

  /** Runs the user's `check`, if there is one, on a stored value. */
  check(stored: unknown): Refusal | undefined {
    const { check, message } = this.options;
    if (!check || stored == null) return undefined;
    const value = this.read(stored);
    const refusal = judge(check(value) || message, 'check', 'a value that passes the check');
    for (const problem of refusal?.problems ?? []) {
      problem.value = value;
      problem.stock += `, got ${show(value)}`;
    }
    return refusal;
  }

  /** The stored form in an instance's slot; `undefined` if there is none. */
  held(instance: object): unknown {
    const stored = (instance as Properties)[this.slot];
    return stored === ABSENT ? undefined : stored;
  }

  /** Puts a stored form into an instance's slot, and does nothing else. */
  hold(instance: object, stored: unknown): void {
    (instance as Properties)[this.slot] = stored === undefined ? ABSENT : stored;
  }

  /** The value that users see for a stored one. */
  read(stored: unknown, owner?: object, at?: unknown): unknown {
    return this.present && stored != null ? this.present(stored as never, owner, at) : stored;
  }

  /** The JSON form of a stored value. */
  toJson(stored: unknown, depth: number): unknown {
    return this.serialise && stored != null ? this.serialise(stored as never, depth) : stored;
  }

  /** Whether two stored values mean the same. */
  same(left: unknown, right: unknown): boolean {
    if (left === right || left == null || right == null) return left === right;
    const { equals, toJson, opaque } = this.spec;
    if (equals) return equals(left as never, right as never);
    if (!toJson || opaque || this.sensitive) return Object.is(left, right);
    return canonical(this.toJson(left, 0)) === canonical(this.toJson(right, 0));
  }

  /** The stored form of a value meant for an instance's attribute. A refusal is thrown. */
  private require(instance: object, value: unknown): unknown {
    const stored = this.accept(value, VALUES, 1);
    if (stored instanceof Refusal) throw toError(instance, gather(undefined, stored, this.name));
    return stored;
  }

  /** Notes a use of the attribute: refuses an unattached field, and warns of a deprecated one. */
  private use(instance: object): void {
    if (this.slot === FIELD)
      assertArgument(false, this.kind, 'attach the field with define() or model()');
    const deprecated = this.fussy && this.options.deprecated;
    if (!deprecated || this.warned) return;
    this.warned = true;
    const advice = deprecated === true ? '' : `: ${deprecated}`;
    console.warn(`${nameOf(instance)}.${this.name} is deprecated${advice}`);
  }

  get(instance: object): unknown {
    this.use(instance);
    if (this.deep) (instance as { [EXPOSE]?(): void })[EXPOSE]?.();
    let stored = this.held(instance);
    if (stored === undefined) {
      const { fallback, optional } = this.options;
      if (fallback) return fallback(instance);
      // On a plain class no constructor has filled the default in.
      if (this.makeDefault) {
        stored = this.require(instance, undefined);
        // A value kept on a prototype would become that of every instance.
        if (!Object.hasOwn(instance, 'constructor')) this.hold(instance, stored);
      } else if (!optional && !this.spec.judgesMissing) {
        throw new AttributeError(instance, this.name, 'is not set');
      }
    }
    return this.read(stored, instance, this.name);
  }

  set(instance: object, value: unknown): void {
    // A list or a JSON value that is given back stays the one that it is.
    const held = typeof value === 'object' && this.parse ? this.held(instance) : undefined;
    const same = held != null && value === (this.deep ? this.get(instance) : held);
    this.store(instance, same ? held : this.require(instance, value));
  }

  /** Goes back to the default, the fallback or no value. A model keeps what it requires. */
  delete(instance: object): void {
    const stored = WRITE in instance ? this.accept(undefined, VALUES, 1) : undefined;
    if (stored instanceof Refusal) {
      throw toAttributeError(instance, gather(undefined, stored, this.name));
    }
    this.store(instance, stored);
  }

  /** Gives an instance a value that `accept` has passed. */
  store(instance: object, stored: unknown): void {
    this.use(instance);
    const slots = instance as Properties & { [WRITE]?(field: RuntimeField, stored: unknown): void };
    if (this.fussy && this.options.once && this.held(instance) !== undefined) {
      if (this.same(this.held(instance), stored)) return;
      const refusal = refuseWith('once', 'can be set only once, and is read-only now');
      throw toAttributeError(instance, gather(undefined, refusal, this.name));
    }
    if (slots[WRITE]) slots[WRITE](this, stored);
    else if (stored === undefined) delete slots[this.slot];
    else this.hold(instance, stored);
  }

  setName(owner: Class | undefined, name: string): void {
    if (this.name === name && this.slot !== FIELD) return;
    assertArgument(
      this.slot === FIELD,
      name,
      `this field already serves ${this.name} inside a wrapper`,
    );
    const layout = (owner as Properties | undefined)?.[LAYOUT] as
      | { byName: Map<string, RuntimeField> }
      | undefined;
    assertArgument(!layout?.byName.has(name), name, 'to replace a field of a model, use extend');
    this.name = name;
    if (this.options.path === undefined) this.path = [name];
    this.slot = Symbol(name);
  }

  [UNATTACHED](): RuntimeField {
    if (this.slot === FIELD) return this;
    return Object.assign(new RuntimeField(this.spec, this.options), this, {
      slot: FIELD,
      warned: false,
    });
  }

  [FAST_ACCESSOR](): Accessor | undefined {
    const scope = scopeOf({ ABSENT, WRITE });
    return generate(
      this.name,
      scope,
      `return${accessorCode(scope, this, { quiet: 'this[WRITE]===undefined' })}`,
    );
  }

  describe(): string {
    const words = [this.kind, ...this.rules.slice(this.spec.values ? 0 : 1).map((r) => r.expected)];
    for (const [name, value] of Object.entries(this.options)) {
      const off = value === false && name !== 'default';
      if (off || name === 'doc' || this.rules.some((rule) => rule.code === name)) continue;
      const shown = typeof value === 'function' || this.sensitive ? '' : ` ${show(value)}`;
      words.push(value === true && name !== 'default' ? name : name + shown);
    }
    return words.join(', ');
  }

  get [FIELD](): true {
    return true;
  }
}

/** Refuses a fixed default that the field itself would refuse. */
export function checkDefault(field: RuntimeField): RuntimeField {
  if (field.makeDefault && typeof field.options.default !== 'function') {
    const stored = field.accept(undefined, VALUES, 0);
    if (stored instanceof Refusal) {
      const error = toError(field, stored);
      assertArgument(false, field.kind, `the default is refused: ${error.issues[0]?.message}`);
    }
  }
  return field;
}

/** A field of a kind. Its static type is that of the factory which returns it. */
export function createField(spec: Kind, options: object): never {
  return checkDefault(new RuntimeField(spec, options as Options)) as never;
}
