import { fileURLToPath } from 'node:url';
import { afterAll, describe, test } from 'vitest';
import { releasedBlocks } from '../release/manual.js';
import { type Block, compileBlocks, readBlocks } from '../support/doc-blocks.js';

const blocks = [...readBlocks(['docs/recipes.md']), ...releasedBlocks(['recipes.md'])];

/** The recipe for a server component, rendered by React's own server with a real client reference. */
function rendered(block: Block): Block {
  const code = `${block.code}
    import assert from 'node:assert/strict';
    import { PassThrough } from 'node:stream';
    import { text } from 'node:stream/consumers';
    // @ts-expect-error: it has no types
    import * as flight from 'react-server-dom-webpack/server.node';

    Object.assign(globalThis, { Editor: flight.registerClientReference(() => {}, 'editor', 'Editor') });
    const manifest = { editor: { id: 'editor', chunks: [], name: 'Editor' } };
    console.error = assert.fail;
    const book = new Book({ title: 'Dune', addedAt: new Date(0) });
    const stream = flight.renderToPipeableStream(Page({ book }), manifest).pipe(new PassThrough());
    const props = '{"book":{"title":"Dune","addedAt":"$D1970-01-01T00:00:00.000Z"}}';
    const payload = await text(stream);
    assert.ok(payload.includes(props), payload);`;
  return { ...block, code, flags: ['--conditions=react-server'] };
}

const recipes = blocks.map((block) => (block.language === 'tsx' ? rendered(block) : block));
const here = fileURLToPath(new URL('.', import.meta.url));
const compiled = compileBlocks(recipes, here, { experimentalDecorators: true });
afterAll(compiled.remove);

// jest.test.ts runs the one for Jest.
describe('a recipe compiles and runs', () => {
  for (const block of recipes) test(`${block.page}:${block.line}`, () => compiled.check(block));
});
