import { proveParse, provePush, proveWrites } from './proofs.js';
import { declareVaried, goodRecords } from './shapes.js';

const MODELS = 20;
const PASSES = 4;

function change(instance, shape, next) {
  for (const [name, { kind }] of Object.entries(shape)) {
    if (kind === 'list') instance[name].push(next[name][0]);
    else instance[name] = next[name];
  }
}

function run(library, { shape, model }, watched) {
  const records = goodRecords(shape, 16);
  proveParse(shape, (data) => library.parse(model, data));
  for (const [index, data] of records.entries()) {
    const instance = library.parse(model, structuredClone(data));
    library.serialise?.(model, instance);
    if (!library.checksWrites) continue;
    if (watched) library.watch?.(instance, () => {});
    change(instance, shape, structuredClone(records.at(index - 1)));
    if (index > 0) continue;
    for (const [name, rule] of Object.entries(shape)) {
      if (rule.kind === 'list') provePush(rule.item, instance[name]);
      else proveWrites({ [name]: rule }, instance);
    }
  }
}

/**
 * Imports a module of libraries/ and runs twenty models on it, with good and bad input. Code that
 * a library shares between models is then as unspecialised as it is in a real program.
 *
 * Call the measured model directly, not through the module's `parse`, which has seen them all.
 */
export async function crowded(name) {
  const library = await import(`./libraries/${name}.js`);
  const declared = declareVaried(MODELS, (shape, number) => {
    const [first] = Object.keys(shape);
    return library.declare(shape, number % 5 === 4 ? (self) => self[first] !== null : undefined);
  });
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [number, one] of declared.entries()) run(library, one, number % 3 === 2);
  }
  return library;
}
