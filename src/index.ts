export * from './descriptor/index.js';
export * from './field/index.js';
export * from './model/index.js';
export * from './object/index.js';
export * from './schema/index.js';
