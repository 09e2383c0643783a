import type { Mapping } from '../value/mapping.js';
import type { Values } from '../value/statements.js';
import { sqliteViolation, violationError } from '../value/violation.js';
import type { Connection } from './sqlite-connection.js';

/** The error of a write of some values, or a `ValidationError` if it broke a declared constraint. */
export function explained(
  error: unknown,
  connection: Connection,
  mapping: Mapping,
  values: Values,
): unknown {
  const inquiry = sqliteViolation(error, mapping, undefined, [values]);
  let step = inquiry.next(false);
  while (!step.done) {
    const { sql, parameters } = step.value;
    step = inquiry.next(connection.shared(sql).get(...parameters) !== undefined);
  }
  return step.value ? violationError(step.value, mapping.plan.model, [], error) : error;
}
