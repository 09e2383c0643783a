import { generate } from '../descriptor/generate.js';
import type { Accessor } from '../descriptor/install.js';
import type { Engine } from '../field/field.js';
import { acceptCode, accessorCode, bind, mayBeAbsent, type Scope } from '../field/glue.js';
import { JSON_DATA, VALUES } from '../field/kind.js';
import { MAX_DEPTH, Refusal } from '../field/refusal.js';
import { ABSENT } from '../field/slot.js';
import { deeper } from '../field/validation-error.js';
import { FILL, initialise, orThrow, SIMPLE } from './construct.js';
import { LAYOUT, type Layout, layoutOf, MARK, type ModelType, REST } from './layout.js';
import { load } from './load.js';
import { NODE, traffic } from './node.js';

// Generated code is only glue: it calls the fields' own closures from call sites that belong to
// one class, so that V8 inlines them, and hands everything unusual to the general code.

/** The quick forms of a model's operations. */
export interface Compiled extends Pick<Layout, 'load' | 'fill'> {
  toJson?: Layout['toJson'];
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
function keyCode({ name, path }: Engine): string | undefined {
  const [key = name] = path;
  if (path.length > 1 || key in Object.prototype || name in Object.prototype) return undefined;
  return JSON.stringify(key);
}

function loadCode(scope: Scope, layout: Layout, values: string[]): string {
  const { fields, unknown = 'strip' } = layout;
  if (layout.led || !fields.every(keyCode)) return 'general';
  const steps = fields.map((field, index) => {
    const byName = `input[${JSON.stringify(field.name)}]`;
    const read = field.options.path ? `source.json?input[${keyCode(field)}]:${byName}` : byName;
    return `v${index}=${read};${acceptCode(scope, field, `v${index}`, `{done=${index + 1};break fields}`)}`;
  });
  const finish = `if(type[SIMPLE]===type){if(self===undefined)return new type(FILL,[${values}],layout);fill(self,[${values}]);return self}`;
  return `function load(type,input,source,depth,self){
if(typeof input!=='object'||input===null||Array.isArray(input)||input[MARK]!==undefined||input[Symbol.toStringTag]!==undefined||input instanceof Date||source.text!==undefined||depth>=${MAX_DEPTH})return general(type,input,source,depth,self);
let ${[...values, `done=${fields.length}`, 'next=depth+1']};
fields:{${steps.join('\n')}
${unknown === 'strip' ? finish : ''}}
return general(type,input,source,depth,self,[${values}].slice(0,done))}`;
}

function toJsonCode(scope: Scope, { fields, unknown }: Layout): string {
  if (unknown === 'keep' || !fields.every(keyCode)) return 'undefined';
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
export function compile(layout: Layout, own: readonly Engine[]): Compiled | undefined {
  const scope: Scope = {
    ...{ count: 0, LAYOUT, MARK, NODE, FILL, SIMPLE, JSON_DATA, VALUES, Refusal, ABSENT },
    ...{ layout, traffic, general: load, initialise, orThrow, deeper, layoutOf },
  };
  const stores = layout.fields.map((field, index) => {
    const value = `values[${index}]`;
    return `self[${bind(scope, field.slot)}]=${mayBeAbsent(field) ? `${value}===undefined?ABSENT:` : ''}${value};`;
  });
  if (layout.unknown === 'keep')
    stores.push(`self[${bind(scope, REST)}]=values[${stores.length}];`);
  const mark = layout.guarded
    ? `Object.defineProperty(self,MARK,{value:${!layout.enumerable},enumerable:true});`
    : `self[MARK]=${!layout.enumerable};`;
  const body = `const fill=(self,values)=>{${mark}${stores.join('')}};
return{fill,
load:${loadCode(
    scope,
    layout,
    layout.fields.map((_, index) => `v${index}`),
  )},
toJson:${toJsonCode(scope, layout)},
accessors:[${own.map((field) => accessorCode(scope, field, HOME)).join(',\n')}],
parse(data){if(this===undefined)layoutOf('parse',this,'function');const result=this[LAYOUT].load(this,data,JSON_DATA,0);return result instanceof Refusal?orThrow(this,result):result},
Root:class Model{constructor(input,values,laid){const type=new.target;
if(input===FILL)laid.fill(this,values);
else if(type[SIMPLE]!==type)return initialise(this,type,input);
else{const result=type[LAYOUT].load(type,input===undefined?{}:input,VALUES,0,this);if(result!==this)orThrow(type,result)}}}}`;
  return generate('model', scope, body);
}
