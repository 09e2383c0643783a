import { inspect } from 'node:util';
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** Each makes a field with `options`, and a value for it in which `mark` stands. */
const KINDS = [
  (mark, options) => [a.string(options), mark],
  (mark, options) => [a.string({ ...options, default: mark }), undefined],
  (mark, options) => [a.string({ ...options, fallback: () => mark }), undefined],
  (mark, options) => [a.string({ ...options, convert: (text) => `#${text}` }), mark],
  (mark, options) => [a.list(a.string(), options), [mark]],
  (mark, options) => [a.dict(a.number(), options), { [mark]: 1 }],
  (mark, options) => [a.json(options), { deep: [mark] }],
  (mark, options) => [a.ref(() => a.model({ text: a.string() }), options), { text: mark }],
  (mark, options) => [a.union([a.number(), a.list(a.string())], options), [mark]],
  (mark, options) => [secret(a.string(), options), mark],
];

const scenarios = fc.record({
  members: fc.array(
    fc.record({ kind: fc.nat(KINDS.length - 1), hidden: fc.boolean(), nested: fc.boolean() }),
    { maxLength: 5 },
  ),
  options: fc.record({
    unknown: fc.constantFrom('strip', 'reject', 'keep'),
    enumerable: fc.boolean(),
    slots: fc.boolean(),
  }),
  how: fc.constantFrom('pick', 'omit', 'partial', 'twice', 'keeping'),
  subclass: fc.constantFrom('none', 'class', 'extend'),
});

function build({ members, options, how, subclass }) {
  const fields = { id: a.string(), password: a.string() };
  const values = { id: 'shown', password: 'HIDDEN' };
  const hidden = ['password'];
  members.forEach((member, index) => {
    const name = `f${index}`;
    const mark = member.hidden ? `HIDDEN${index}` : `shown${index}`;
    const path = member.nested ? { path: `inner.${name}` } : {};
    [fields[name], values[name]] = KINDS[member.kind](mark, path);
    if (member.hidden) hidden.push(name);
  });
  const Source = a.model(fields, options);
  const others = Object.keys(fields).filter((name) => !hidden.includes(name));
  const Derived = {
    pick: () => a.pick(Source, others),
    omit: () => a.omit(Source, hidden),
    partial: () => a.partial(a.omit(Source, hidden)),
    twice: () => a.omit(a.omit(Source, hidden.slice(1)), ['password']),
    keeping: () => a.omit(Source, hidden).extend({}, { unknown: 'keep' }),
  }[how]();
  const Made = {
    none: () => Source,
    class: () =>
      class extends Source {
        own = 'HIDDEN';
        toJSON() {
          return { ...super.toJSON(), own: this.own };
        }
      },
    extend: () => Source.extend({ added: a.string({ default: 'HIDDEN' }) }),
  }[subclass]();
  const original = new Made(values);
  if (options.unknown === 'keep') a.kept(original).extra = 'HIDDEN';
  return { Derived, original };
}

function outputsOf(instance) {
  const copy = a.copy(instance);
  return [instance, instance.toJSON(), JSON.stringify(instance), { ...instance }, copy].concat(
    a.snapshot(instance),
    copy.toJSON(),
  );
}

function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return [error.message, error.issues];
  }
  throw new Error('expected an error');
}

test('an omitted value appears in no output by any route', () => {
  const property = fc.property(scenarios, (scenario) => {
    const { Derived, original } = build(scenario);
    const Holder = a.model({
      one: Derived,
      list: a.list(Derived),
      dict: a.dict(Derived),
      tuple: a.tuple([Derived]),
      union: a.union([a.string(), a.model({ other: a.number() }), Derived]),
      ref: a.ref(() => Derived),
    });
    const data = {
      ...{ one: original, list: [original], dict: { key: original } },
      ...{ tuple: [original], union: original, ref: original },
    };
    const written = new Holder(data);
    const changes = [];
    a.watch(written, (some) => changes.push(some));
    Object.assign(written, data);
    written.list.push(original);
    written.dict.other = original;
    a.assign(written, data);
    a.mergePatch(written, data);
    const Strict = Derived.extend({ id: a.string({ maxLength: 1 }) });
    const instances = [
      ...[new Derived(original), Derived.parse(original), Derived.safeParse(original).data],
      a.parse(a.list(Derived), [original])[0],
      Derived['~standard'].validate(original).value,
      ...[new Holder(data), Holder.parse(data), a.copy(written, data), written],
    ];
    const outputs = [
      ...instances.map(outputsOf),
      changes,
      thrownBy(() => Strict.parse(original)),
      thrownBy(() => new Holder({ ...data, list: original, dict: [original] })),
      outputsOf(a.assign(instances[0], original)),
      outputsOf(a.copy(instances[0], original)),
      a.toJsonSchema(Holder, { io: 'input' }),
      a.toJsonSchema(Holder, { io: 'output' }),
      a.help(Derived),
    ];
    const everything = { depth: null, maxArrayLength: null, maxStringLength: null };
    expect(inspect(outputs, everything)).not.toContain('HIDDEN');
    // Without their own way to show themselves, instances show their slots.
    const slots = inspect(instances, { ...everything, customInspect: false });
    expect(slots).not.toContain('HIDDEN');
    for (const instance of instances) expect(JSON.stringify(instance)).toContain('"id":"shown"');
  });
  fc.assert(property, { seed: 7386, numRuns: 30 });
});
