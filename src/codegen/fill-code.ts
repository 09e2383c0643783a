// Generated code that fills a new instance.

import { literal, Scope } from '../base/generate.js';
import { INSTANCE_BRAND } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { brand, type Filling } from '../instance/fill.js';
import type { Layout } from '../instance/layout.js';
import { NO_TIE } from '../instance/tie.js';
import { ABSENT } from '../value/symbols.js';

/** Statements that fill the variable `instance` with `values`, one expression for each slot. */
export function fillCode(scope: Scope, layout: Layout, values: readonly string[]): string {
  const absent = scope.bind('ABSENT', ABSENT);
  const stores = layout.storedFields.map((field, index) => {
    const value = values[index];
    const stored = field.absence.mayBeUnset
      ? `${value} === undefined ? ${absent} : ${value}`
      : value;
    return `instance[${scope.bind(`${field.name}_slot`, field.slot)}] = ${stored};`;
  });
  const first =
    layout.hasOwnRules || layout.enumerable
      ? `${scope.bind('brand', brand)}(instance, ${scope.bind('layout', layout)});`
      : `instance[${scope.bind('BRAND', INSTANCE_BRAND)}] = ${scope.bind('NO_TIE', NO_TIE)};`;
  return [`${scope.bind('loading', loading)}.made?.add(instance);`, first, ...stores].join('\n');
}

/** The generated `Filling` of a model. */
export function generateFilling(layout: Layout): Filling | undefined {
  const scope = new Scope();
  const values = layout.storedFields.map((_field, index) => `values[${index}]`);
  const entries = layout.fields.map(({ name, spec, read }, index) => {
    const value = spec.read
      ? `${scope.bind(`${name}_read`, read)}(${values[index]})`
      : values[index];
    return `${literal(name)}: ${value},`;
  });
  return scope.run(
    'fill',
    `return {
      fill(instance, values) {
        ${fillCode(scope, layout, values)}
      },
      argumentFor(values) {
        return {
          ${entries.join('\n')}
        };
      },
    };`,
  );
}
