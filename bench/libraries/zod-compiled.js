import { mapShape } from '../shapes.js';
import { declare as declarePlain, parser, z } from './zod.js';

export { parse, parser, serialise, z } from './zod.js';

// Without `strict`, a schema that cannot be compiled would quietly run at the plain speed.
export const declare = (...declaration) =>
  z.compile(declarePlain(...declaration), { strict: true });
export const textParser = (shape) =>
  parser(declare(mapShape(shape, (rule) => ({ ...rule, text: true }))));
