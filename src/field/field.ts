import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { type Class, LAYOUT, nameOf, type Properties, UNATTACHED } from '../base/protocol.js';
import { show } from '../base/show.js';
import { INTERNALS_VERSION } from '../base/state.js';
import { generateAccessor } from '../codegen/accessor-code.js';
import { type Accessor, FAST_ACCESSOR } from '../descriptor/install.js';
import { gather, Refusal } from '../issue/refusal.js';
import { asAttributeError, throwRefusal, toError } from '../issue/validation-error.js';
import { isEqualLeaf, isSameSpelling } from '../value/compare-leaves.js';
import { type Absence, absenceOf, type FieldOptions, type SqlType } from '../value/options.js';
import { leafOf } from '../value/parts.js';
import type { Rule } from '../value/rule.js';
import { VALUES } from '../value/source.js';
import type { FieldTable, LeafSpec, RuntimeField, Spec, Stages } from '../value/spec.js';
import { ABSENT, FIELD, WRITE } from '../value/symbols.js';
import { checkChange } from '../write/check.js';
import { handOut } from '../write/ties.js';
import { writeAttribute, writePlain } from '../write/write.js';
import { stagesOf } from './accept.js';
import { defaultMaker } from './default.js';

type Options = RuntimeField['options'];

/** The slot of a field that serves no attribute yet. */
const UNNAMED = Symbol.for('attrium.unnamed');

/** Every field: a spec and options, as a data descriptor. `RuntimeField` explains its members. */
export class FieldDescriptor implements RuntimeField {
  declare readonly accept: Stages['accept'];
  declare readonly convert: Stages['convert'];
  declare readonly acceptConverted: Stages['acceptConverted'];
  declare readonly acceptFilled: Stages['acceptFilled'];
  declare readonly finish: Stages['finish'];
  declare readonly read: RuntimeField['read'];
  declare readonly toJson: RuntimeField['toJson'];
  declare readonly spec: Spec;
  declare readonly kind: string;
  declare readonly doc: string | undefined;
  declare readonly sql: SqlType | undefined;
  declare readonly rules: readonly Rule[];
  declare readonly storesInput: boolean;
  declare readonly absence: Absence;
  declare readonly leads: RuntimeField['leads'];
  declare readonly sensitive: boolean;
  declare readonly isMutable: boolean;
  declare readonly makeDefault: (() => unknown) | undefined;
  declare options: Options;
  declare path: readonly string[];
  name = '';
  slot: symbol = UNNAMED;
  /** `hasInnerRules`, unless that is yet to be worked out. Generated getters read it. */
  knownInnerRules: boolean | undefined = false;
  private hasWarned = false;

  constructor(spec: Spec, options: Options) {
    const { kind, type, limits = [], read, toJson } = spec;
    const leaf = spec.sort === 'leaf' ? spec : undefined;
    const { path } = options;
    this.spec = spec;
    this.kind = kind;
    this.options = options;
    this.doc = options.doc;
    this.sql = leaf?.custom?.sql;
    this.leads = leaf?.leads;
    this.rules = type ? [type, ...limits] : limits;
    this.storesInput = !!type && !(spec.prepare || spec.parse || options.convert || options.check);
    this.absence = absenceOf(options as FieldOptions, spec.takesUndefined);
    this.sensitive = !!spec.sensitive;
    this.isMutable = spec.sort === 'choice' ? spec.isMutable : !leaf;
    this.makeDefault = defaultMaker(kind, options.default);
    this.path = typeof path === 'string' ? path.split('.') : [...(path ?? [])];
    this.read = (stored, instance, at) =>
      read && stored != null ? read(stored as never, instance, at) : stored;
    this.toJson = (stored, depth) =>
      toJson && stored != null ? toJson(stored as never, depth) : stored;
    Object.assign(this, stagesOf(this));

    assertArgument(
      !(options.fallback && this.makeDefault),
      kind,
      'default and fallback contradict each other',
    );
    assertArgument(
      !options.takes || (options.convert && FIELD in options.takes),
      kind,
      'option takes: expected a field, beside convert',
    );
    assertArgument(
      path === undefined ||
        (this.path.length && this.path.every((key) => key && typeof key === 'string')),
      kind,
      'option path: expected keys of objects, as text that is not empty',
    );
  }

  get hasInnerRules(): boolean {
    return false;
  }

  with(spec: Spec, options: object): FieldDescriptor {
    return new (this.constructor as typeof FieldDescriptor)(spec, options as Options);
  }

  isEqual(left: unknown, right: unknown): boolean {
    return isEqualLeaf(this, left, right);
  }

  isUnchanged(before: unknown, after: unknown): boolean {
    return this.isMutable ? before === after : isSameSpelling(this, before, after);
  }

  held(instance: object): unknown {
    const stored = (instance as Properties)[this.slot];
    return stored === ABSENT ? undefined : stored;
  }

  hold(instance: object, stored: unknown): void {
    (instance as Properties)[this.slot] = stored === undefined ? ABSENT : stored;
  }

  /** The stored form of a value meant for an instance's attribute. A refusal is thrown. */
  private require(instance: object, value: unknown): unknown {
    const stored = this.accept(value, VALUES, 1);
    return stored instanceof Refusal ? throwRefusal(instance, this.name, stored) : stored;
  }

  /** Notes a use of the attribute: refuses an unattached field, and warns of a deprecated one. */
  private noteUse(instance: object): void {
    assertArgument(this.slot !== UNNAMED, this.kind, 'attach the field with define() or model()');
    if (this.hasWarned) return;
    this.hasWarned = true;
    const { deprecated } = this.options;
    const advice = deprecated === true ? '' : `: ${deprecated}`;
    if (deprecated) console.warn(`${nameOf(instance)}.${this.name} is deprecated${advice}`);
  }

  get(instance: object): unknown {
    this.noteUse(instance);
    let stored = this.held(instance);
    if (stored === undefined) {
      if (this.options.fallback) return this.readFallback(instance);
      // On a plain class no constructor has filled the default in.
      if (this.makeDefault) {
        stored = this.require(instance, undefined);
        // A value kept on a prototype would become that of every instance.
        if (!Object.hasOwn(instance, 'constructor')) this.hold(instance, stored);
      } else if (!this.absence.mayBeUnset) {
        throw new AttributeError(instance, this.name, 'is not set');
      }
    }
    if (this.isMutable) handOut(instance, this);
    return this.read(stored, instance, this.name);
  }

  /** What the attribute reads as while it has no value. */
  protected readFallback(instance: object): unknown {
    return this.options.fallback?.(instance);
  }

  set(instance: object, value: unknown): void {
    // Assigning a list or a JSON value to the attribute that it was read from keeps it, and makes
    // no copy.
    const held = typeof value === 'object' && this.spec.parse ? this.held(instance) : undefined;
    const isGivenBack = held != null && value === (this.isMutable ? this.get(instance) : held);
    this.store(instance, isGivenBack ? held : this.require(instance, value));
  }

  /** Goes back to the default, the fallback or no value. A model keeps what it requires. */
  delete(instance: object): void {
    const stored = WRITE in instance ? this.accept(undefined, VALUES, 1) : undefined;
    if (stored instanceof Refusal) {
      throw asAttributeError(toError(instance, gather(undefined, stored, this.name)));
    }
    this.store(instance, stored);
  }

  store(instance: object, stored: unknown): void {
    this.noteUse(instance);
    const checked = checkChange(instance, this, stored);
    if (checked instanceof Refusal) throwRefusal(instance, this.name, checked);
    if (!checked) return;
    const write =
      (instance as { [WRITE]?: typeof writeAttribute })[WRITE] ??
      (this.isMutable ? writeAttribute : writePlain);
    write(instance, this, stored);
  }

  setName(owner: Class | undefined, name: string): void {
    if (this.name === name && this.slot !== UNNAMED) return;
    const inUse = `this field already serves ${this.name} inside a wrapper`;
    assertArgument(this.slot === UNNAMED, name, inUse);
    const table = (owner as { [LAYOUT]?: FieldTable } | undefined)?.[LAYOUT];
    assertArgument(!table?.byName.has(name), name, 'to replace a field of a model, use extend');
    this.name = name;
    if (this.options.path === undefined) this.path = [name];
    this.slot = Symbol(name);
  }

  [UNATTACHED](): FieldDescriptor {
    return this.slot === UNNAMED ? this : this.with(this.spec, this.options);
  }

  [FAST_ACCESSOR](): Accessor | undefined {
    return generateAccessor(this);
  }

  /**
   * Users of other libraries call `parse` and `safeParse` on a field, so both throw advice. Working
   * methods would put their code into every bundle.
   */
  parse(): void {
    assertArgument(false, this.kind, 'use parse(field, data) or safeParse(field, data)');
  }

  safeParse(): void {
    this.parse();
  }

  describe(): string {
    const { kind, limits = [] } = this.spec;
    const summary = leafOf(this)?.custom?.summary;
    const rules = (leafOf(this)?.showsType ? this.rules : limits).map(({ expected }) => expected);
    const words = [summary ? `${kind} (${summary})` : kind, ...rules];
    for (const [name, value] of Object.entries(this.options)) {
      const isOff = value === false && name !== 'default';
      const isSaid = name === 'doc' || this.rules.some((rule) => rule.code === name);
      if (isOff || isSaid || name === 'examples' || name === 'meta') continue;
      const text = name === 'takes' ? (value as RuntimeField).kind : show(value);
      const shown = typeof value === 'function' || this.sensitive ? '' : ` ${text}`;
      words.push(value === true && name !== 'default' ? name : name + shown);
    }
    return words.join(', ');
  }

  get [FIELD](): number {
    return INTERNALS_VERSION;
  }
}

/**
 * A new field, after refusing a fixed default that the field itself would refuse. Its static type
 * is that of the factory which returns it.
 */
export function checkDefault(field: FieldDescriptor): never {
  if (field.makeDefault && typeof field.options.default !== 'function') {
    const stored = field.accept(undefined, VALUES, 1);
    const problem = stored instanceof Refusal && toError(field, stored).issues[0]?.message;
    assertArgument(!problem, field.kind, `the default is refused: ${problem}`);
    // Whoever prints the options of a secret must not see its default.
    if (field.sensitive) field.options = { ...field.options, default: field.makeDefault };
  }
  return field as never;
}

/** The spec of a kind whose values have no parts. */
export type Leaf = Omit<LeafSpec, 'sort'>;

/** A field of such a kind, for its factory to return. */
export function createLeaf(spec: Leaf, options: object): never {
  return checkDefault(new FieldDescriptor({ sort: 'leaf', ...spec }, options as Options));
}
