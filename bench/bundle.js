// What a small model adds to a web page. The benchmark and the test of the size share this.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** The gzipped bytes of attrium's bundle in release 0.2, which it must not exceed. */
export const TARGET = 23_839;

/** By library, a module that declares three fields and exports `parse`. */
export const PROGRAMS = {
  attrium: `
    import * as a from 'attrium';
    class Book extends a.model({
      title: a.string({ minLength: 1 }), price: a.number({ min: 0 }), inStock: a.boolean(),
    }) {}
    export const parse = (data) => Book.parse(data);`,
  Zod: `
    import * as z from 'zod';
    const Book = z.object({
      title: z.string().min(1), price: z.number().min(0), inStock: z.boolean(),
    });
    export const parse = (data) => Book.parse(data);`,
  'Zod Mini': `
    import * as z from 'zod/mini';
    const Book = z.object({
      title: z.string().check(z.minLength(1)), price: z.number().check(z.gte(0)), inStock: z.boolean(),
    });
    export const parse = (data) => Book.parse(data);`,
  ObjectModel: `
    import { BasicModel, ObjectModel } from 'objectmodel';
    const Book = ObjectModel({
      title: BasicModel(String).assert((title) => title.length >= 1),
      price: BasicModel(Number).assert((price) => price >= 0),
      inStock: Boolean,
    });
    export const parse = (data) => new Book(data);`,
  Valibot: `
    import * as v from 'valibot';
    const Book = v.object({
      title: v.pipe(v.string(), v.minLength(1)), price: v.pipe(v.number(), v.minValue(0)), inStock: v.boolean(),
    });
    export const parse = (data) => v.parse(Book, data);`,
};

async function prove(code) {
  const { parse } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const good = { title: 'Dune', price: 12, inStock: true };
  assert.equal(parse(good).price, 12);
  for (const bad of [{ title: '' }, { price: -1 }, { inStock: 'yes' }]) {
    assert.throws(() => parse({ ...good, ...bad }));
  }
}

/** esbuild's settings for a program in a page, with `attrium` standing for the file `entry`. */
export const settingsFor = (program, entry) => ({
  stdin: { contents: program, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
  alias: { attrium: entry },
  tsconfigRaw: {},
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  write: false,
});

/** Bundles and minifies one of the programs, tries the result, and gives its sizes in bytes. */
export async function bundle(program, entry) {
  const [{ text, contents }] = (await build(settingsFor(program, entry))).outputFiles;
  await prove(text);
  return { minified: contents.length, gzipped: gzipSync(contents, { level: 9 }).length };
}
