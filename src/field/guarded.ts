import { guardSteps } from '../value/secrecy.js';
import type { RuntimeField, Spec } from '../value/spec.js';
import { FieldDescriptor } from './field.js';

/** A field that is a secret, or may hold one. Whatever leaves it passes `guardSteps`. */
export class GuardedField extends FieldDescriptor {
  constructor(spec: Spec, options: object) {
    super(spec, options as RuntimeField['options']);
    guardSteps(this);
  }
}
