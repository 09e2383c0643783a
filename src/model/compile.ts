import { isRecord } from '../base/data.js';
import { generate } from '../base/generate.js';
import type { Accessor } from '../descriptor/install.js';
import type { RuntimeField } from '../field/field.js';
import {
  acceptCode,
  accessorCode,
  bind,
  isFinal,
  mayBeAbsent,
  type Scope,
  scopeOf,
  unsettledCode,
} from '../field/glue.js';
import { JSON_DATA, type Source, VALUES } from '../field/kind.js';
import { ABSENT } from '../field/slot.js';
import { toDocument } from '../instance/document.js';
import {
  INSTANCE_BRAND,
  type Instance,
  KEPT,
  LAYOUT,
  type Layout,
  layoutOf,
  type ModelType,
} from '../instance/layout.js';
import { NODE, traffic } from '../instance/node.js';
import { MAX_DEPTH, Refusal } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { FILL, initialise, orThrow, SIMPLE } from '../load/construct.js';
import { load } from '../load/load.js';

// Generated code is only glue: it calls the fields' own closures from call sites that belong to
// one class, so that V8 inlines them, and hands everything unusual to the general code.

/** The quick forms of a model's operations. */
export interface Compiled extends Pick<Layout, 'load' | 'fill' | 'toJson'> {
  /** The class, for a model that extends none. */
  Root: ModelType;
  /** One accessor for each of the fields that were asked for. */
  accessors: Accessor[];
  parse(this: ModelType, data: unknown): unknown;
}

const HOME = {
  quiet: 'this[NODE]===undefined&&traffic.busy===0',
  open: 'this[NODE]!==null',
  filled: true,
};

/** The key of a field in the input, as a literal; none if only the general code can read it. */
function keyCode({ name, path }: RuntimeField): string | undefined {
  const [key = name] = path;
  if (path.length > 1 || key in Object.prototype || name in Object.prototype) return undefined;
  return JSON.stringify(key);
}

/**
 * Goes on where generated code stopped: before the fields, after them, or at the one numbered `at`.
 * The values up to there have been read, and no getter or callback runs again for them.
 */
function resume(
  type: ModelType,
  input: unknown,
  source: Source,
  depth: number,
  self: Instance | undefined,
  at: number,
  ...values: unknown[]
): unknown {
  const field = type[LAYOUT].fields[at];
  if (field && isFinal(field)) values[at] = field.accept(values[at], source, depth + 1);
  return load(type, input, source, depth, self, values.slice(0, at + 1));
}

/** All that is rare stays out of this code: V8 inlines it into its callers only while it is short. */
function loadCode(scope: Scope, layout: Layout): string {
  const { fields, unknown = 'strip' } = layout;
  if (layout.led || !fields.every(keyCode)) return bind(scope, load);
  const values = fields.map((_, index) => `v${index}`);
  const steps = fields.map((field, index) => {
    const value = `v${index}`;
    const byName = `input[${JSON.stringify(field.name)}]`;
    const read = field.options.path ? `source.json?input[${keyCode(field)}]:${byName}` : byName;
    const stop = `{at=${index};break fields}`;
    const accept = isFinal(field)
      ? `if(${unsettledCode(scope, field, value)})${stop}`
      : acceptCode(scope, field, value, stop);
    return `${value}=${read};${accept}`;
  });
  const finish = `if(type[SIMPLE]===type)return self===undefined?new type(FILL,[${values}],layout):fillWith(self,${values});`;
  return `function load(type,input,source,depth,self){
var ${[...values, 'at=-1', 'next=depth+1']};
fields:if(isUsual(input)&&source.text===undefined&&depth<${MAX_DEPTH}){${steps.join('\n')}
${unknown === 'strip' ? finish : ''}at=${fields.length}}
return resume(type,input,source,depth,self,at,${values})}`;
}

function toJsonCode(scope: Scope, { fields, unknown }: Layout): string {
  if (unknown === 'keep' || !fields.every(keyCode)) return bind(scope, toDocument);
  // As far as the keys are sure to be there they stand in a literal, which V8 allocates at once.
  const sure: string[] = [];
  const steps: string[] = [];
  for (const field of fields) {
    const slot = `self[${bind(scope, field.slot)}]`;
    const json = (stored: string): string =>
      field.serialise ? `${bind(scope, field)}.toJson(${stored},next)` : stored;
    if (steps.length || mayBeAbsent(field)) {
      steps.push(`if((v=${slot})!==undefined&&v!==ABSENT)json[${keyCode(field)}]=${json('v')};`);
    } else sure.push(`${keyCode(field)}:${json(slot)}`);
  }
  return `(self,depth)=>{const next=deeper(depth,self),json={${sure}};let v;${steps.join('')}return json}`;
}

/** Generates a model's glue, or returns `undefined` where that is off. */
export function compile(layout: Layout, own: readonly RuntimeField[]): Compiled | undefined {
  const scope = scopeOf({
    ...{ LAYOUT, INSTANCE_BRAND, NODE, FILL, SIMPLE, JSON_DATA, VALUES, Refusal, ABSENT },
    ...{ layout, traffic, resume, initialise, orThrow, deeper, layoutOf, isRecord },
  });
  const stores = layout.fields.map((field, index) => {
    const value = `values[${index}]`;
    return `self[${bind(scope, field.slot)}]=${mayBeAbsent(field) ? `${value}===undefined?ABSENT:` : ''}${value};`;
  });
  if (layout.unknown === 'keep')
    stores.push(`self[${bind(scope, KEPT)}]=values[${stores.length}];`);
  const mark = layout.guarded
    ? `Object.defineProperty(self,INSTANCE_BRAND,{value:${!layout.enumerable},enumerable:true});`
    : `self[INSTANCE_BRAND]=${!layout.enumerable};`;
  const body = `const fill=(self,values)=>{${mark}${stores.join('')}};
const fillWith=(self,...values)=>(fill(self,values),self);
const isUsual=input=>isRecord(input)&&input[INSTANCE_BRAND]===undefined&&input[Symbol.toStringTag]===undefined&&!(input instanceof Date);
const start=(self,type,input={})=>{if(type[SIMPLE]!==type)return initialise(self,type,input);
const result=type[LAYOUT].load(type,input,VALUES,0,self);if(result!==self)orThrow(type,result)};
return{fill,
load:${loadCode(scope, layout)},
toJson:${toJsonCode(scope, layout)},
accessors:[${own.map((field) => accessorCode(scope, field, HOME)).join(',\n')}],
parse(data){if(this===undefined)layoutOf('parse',this,'function');const result=this[LAYOUT].load(this,data,JSON_DATA,0);return result instanceof Refusal?orThrow(this,result):result},
Root:class Model{constructor(input,values,laid){if(input===FILL)laid.fill(this,values);else return start(this,new.target,input)}}}`;
  return generate('model', scope, body);
}
