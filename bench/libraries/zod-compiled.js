import { declare as declarePlain, z } from './zod.js';

export { parse, serialise, z } from './zod.js';

// Without `strict`, a schema that cannot be compiled would quietly run at the plain speed.
export const declare = (shape, invariant) =>
  z.compile(declarePlain(shape, invariant), { strict: true });
