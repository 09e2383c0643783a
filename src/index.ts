export * from './descriptor/index.js';
export * from './object/index.js';
