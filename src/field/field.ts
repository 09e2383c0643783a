import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { type Class, LAYOUT, nameOf, type Properties, UNATTACHED } from '../base/protocol.js';
import { show } from '../base/show.js';
import { INTERNALS_VERSION, onRollback, settings } from '../base/state.js';
import { type Accessor, FAST_ACCESSOR } from '../descriptor/install.js';
import { gather, Refusal } from '../issue/refusal.js';
import { throwRefusal, toAttributeError, toError } from '../issue/validation-error.js';
import { refuseAs, stagesOf } from './accept.js';
import { accessorCode } from './accessor-code.js';
import { defaultMaker } from './default.js';
import { glueScope } from './glue.js';
import type { FieldTable, Kind, RuntimeField, Stages, Tracker } from './kind.js';
import type { Rule } from './rule.js';
import { VALUES } from './source.js';
import { ABSENT, FIELD, TRACKER } from './symbols.js';
import { meansTheSame } from './traits.js';
import type { SqlType } from './types.js';

type Options = RuntimeField['options'];

/** The slot of a field that serves no attribute yet. */
const UNNAMED = Symbol.for('attrium.unnamed');

/** Every field: a kind and its options, as a data descriptor. `RuntimeField` explains its members. */
export class FieldDescriptor implements RuntimeField {
  declare readonly accept: Stages['accept'];
  declare readonly convert: Stages['convert'];
  declare readonly acceptConverted: Stages['acceptConverted'];
  declare readonly acceptFilled: Stages['acceptFilled'];
  declare readonly finish: Stages['finish'];
  declare readonly read: RuntimeField['read'];
  declare readonly toJson: RuntimeField['toJson'];
  declare readonly spec: Kind;
  declare readonly kind: string;
  declare readonly doc: string | undefined;
  declare readonly sql: SqlType | undefined;
  declare readonly rules: readonly Rule[];
  declare readonly sensitive: boolean;
  declare readonly isMutable: boolean;
  declare readonly makeDefault: (() => unknown) | undefined;
  declare options: Options;
  declare path: readonly string[];
  name = '';
  slot: symbol = UNNAMED;
  /** `hasInnerRules`, once it has been worked out. Generated getters read it. */
  knownInnerRules: boolean | undefined;
  private hasWarned = false;

  constructor(spec: Kind, options: Options) {
    const { kind, read, toJson, conceal } = spec;
    const { path } = options;
    this.spec = spec;
    this.kind = kind;
    this.options = options;
    this.doc = options.doc;
    this.sql = spec.sql;
    this.rules = spec.rules ?? [];
    this.sensitive = !!(conceal || spec.model?.[LAYOUT].fields.some((field) => field.sensitive));
    this.isMutable = !!spec.tracker;
    this.makeDefault = defaultMaker(kind, options.default);
    this.path = typeof path === 'string' ? path.split('.') : [...(path ?? [])];
    this.read = (stored, instance, place) =>
      read && stored != null ? read(stored as never, instance, place) : stored;
    const serialise = (stored: unknown, depth: number): unknown =>
      toJson && stored != null ? toJson(stored as never, depth) : stored;
    this.toJson = conceal
      ? (stored, depth) => conceal(this, () => serialise(stored, depth))
      : serialise;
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

  /** It is worked out on first need, when the targets of references exist. */
  get hasInnerRules(): boolean {
    this.knownInnerRules ??= !!this.spec.tracker?.findInnerRules?.(this);
    return this.knownInnerRules;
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
    const { tracker } = this.spec;
    let stored = this.held(instance);
    if (stored === undefined) {
      const { fallback, optional } = this.options;
      if (fallback) {
        const value = fallback(instance);
        return tracker?.standIn ? tracker.standIn(instance, this, value) : value;
      }
      // On a plain class no constructor has filled the default in.
      if (this.makeDefault) {
        stored = this.require(instance, undefined);
        // A value kept on a prototype would become that of every instance.
        if (!Object.hasOwn(instance, 'constructor')) this.hold(instance, stored);
      } else if (!optional && !this.spec.judgesMissing) {
        throw new AttributeError(instance, this.name, 'is not set');
      }
    }
    tracker?.handOut(instance, this);
    return this.read(stored, instance, this.name);
  }

  set(instance: object, value: unknown): void {
    // A list or a JSON value that is given back stays the one that it is.
    const held = typeof value === 'object' && this.spec.parse ? this.held(instance) : undefined;
    const isGivenBack = held != null && value === (this.isMutable ? this.get(instance) : held);
    this.store(instance, isGivenBack ? held : this.require(instance, value));
  }

  /** Goes back to the default, the fallback or no value. A model keeps what it requires. */
  delete(instance: object): void {
    const stored = TRACKER in instance ? this.accept(undefined, VALUES, 1) : undefined;
    if (stored instanceof Refusal) {
      throw toAttributeError(instance, gather(undefined, stored, this.name));
    }
    this.store(instance, stored);
  }

  store(instance: object, stored: unknown): void {
    this.noteUse(instance);
    const first = this.options.once ? this.held(instance) : undefined;
    if (first !== undefined) {
      if (meansTheSame(this, first, stored)) return;
      const refusal = refuseAs(this, 'once', 'can be set only once, and is read-only now');
      throw toAttributeError(instance, gather(undefined, refusal, this.name));
    }
    const tracker = (instance as { [TRACKER]?: Tracker })[TRACKER] ?? this.spec.tracker;
    if (tracker) tracker.write(instance, this, stored);
    else {
      // Nothing observes a simple value on a plain class, but a transaction undoes it.
      const before = Object.hasOwn(instance, this.slot) ? this.held(instance) : undefined;
      this.holdOrDrop(instance, stored);
      onRollback(() => this.holdOrDrop(instance, before));
    }
  }

  private holdOrDrop(instance: object, stored: unknown): void {
    if (stored === undefined) delete (instance as Properties)[this.slot];
    else this.hold(instance, stored);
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
    return this.slot === UNNAMED ? this : new FieldDescriptor(this.spec, this.options);
  }

  [FAST_ACCESSOR](): Accessor | undefined {
    if (!settings.compile) return undefined;
    const scope = glueScope({});
    const isUnobserved = 'this[TRACKER] === undefined && activity.busy === 0';
    return scope.run(this.name, `return ${accessorCode(scope, this, { isUnobserved })};`);
  }

  /** Users of other libraries call these two. The real ones stay out of programs that need neither. */
  parse(): void {
    assertArgument(false, this.kind, 'use parse(field, data) or safeParse(field, data)');
  }

  safeParse(): void {
    this.parse();
  }

  describe(): string {
    const { kind, summary, values } = this.spec;
    const rules = this.rules.slice(values ? 0 : 1).map(({ expected }) => expected);
    const words = [summary ? `${kind} (${summary})` : kind, ...rules];
    for (const [name, value] of Object.entries(this.options)) {
      const isOff = value === false && name !== 'default';
      const isSaid = name === 'doc' || this.rules.some((rule) => rule.code === name);
      if (isOff || isSaid || name === 'examples') continue;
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

/** A field of a kind, for its factory to return. */
export function createField(spec: Kind, options: object): never {
  return checkDefault(new FieldDescriptor(spec, options as Options));
}
