import { LAYOUT } from '../base/protocol.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import type { ClassPlan } from '../load/class-plan.js';
import { orThrow, receiveValues, underway } from '../load/construct.js';
import { load } from '../load/load.js';
import { planOf } from '../load/plan-of.js';
import { type Shape, type Source, VALUES } from '../value/source.js';
import { generateLoader } from './loader-code.js';
import { lazyParsers } from './parsers.js';

/** Turns input into an instance or a `Refusal`. `started` is one whose constructor is running. */
type Loader = (input: unknown, source: Source, depth: number, started?: ModelInstance) => unknown;

/** The loaders of the class `type`, one for each shape of input. */
type Loaders = Record<Shape, Loader> & { readonly type: ModelType };

/** Key of a class's loaders. A subclass inherits the key, so their `type` tells whose they are. */
export const LOADERS = Symbol.for('attrium.loaders');

/** The loaders of the classes that are frozen, and so cannot take that key. */
const loadersApart = /* @__PURE__ */ new WeakMap<object, Loaders>();

/** The loaders of a class, made on first use. A subclass has its own. */
export function loadersOf(type: ModelType): Loaders {
  const inherited = type[LOADERS] as Loaders | undefined;
  const known = inherited?.type === type ? inherited : loadersApart.get(type);
  if (known) return known;
  let plan: ClassPlan | undefined;
  const general: Loader = (input, source, depth, started) => {
    plan ??= planOf(type);
    return load(plan, input, source, depth, started);
  };
  const { parsers } = lazyParsers(
    general,
    (shape) => generateLoader(planOf(type), shape),
    type[LAYOUT].compile,
  );
  const loaders = Object.assign(parsers, { type }) as Loaders;
  if (!Reflect.defineProperty(type, LOADERS, { value: loaders })) loadersApart.set(type, loaders);
  return loaders;
}

/** The constructor of every model, unless it was handed `BLANK`. Returns the instance. */
export function initialise(
  blank: ModelInstance,
  type: ModelType,
  input: unknown = {},
): ModelInstance {
  if (underway.pending?.construction.plan.type === type) return receiveValues(blank);
  return orThrow(type, loadersOf(type).values(input, VALUES, 0, blank));
}
