export { AttributeError } from './attribute-error.js';
export type { Attribute } from './install.js';
export type { Class, Descriptor } from './protocol.js';
