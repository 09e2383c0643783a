// Each random model is declared twice, with and without generated code, and gets the same steps.
// ATTRIUM_TEST_MODELS=5000 tries more of them.
import { configure } from 'attrium';
import { afterEach, expect, test, vi } from 'vitest';
import { settings } from '../../src/base/state.js';
import { play } from './scenario.js';

const models = Number(process.env.ATTRIUM_TEST_MODELS ?? 150);

afterEach(() => {
  vi.unstubAllGlobals();
  settings.usesBeforeGenerating = 0;
});

test('generated and shared code give the same results, and call the same callbacks as often', {
  timeout: models * 600,
}, () => {
  let generated = 0;
  const construct = (target, args) => {
    generated++;
    return new target(...args);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));

  const verdicts = new Map<string, number>();
  for (let seed = 0; seed < models; seed++) {
    const before = generated;
    configure({ compile: false });
    const shared = play(seed);
    expect(generated).toBe(before);
    configure({ compile: true });
    // Some models change from the shared code to their own on the way, as they do for users.
    settings.usesBeforeGenerating = seed % 3 ? 0 : 2;
    play(seed).forEach((entry, index) => {
      expect(entry, `seed ${seed}: ${entry.step}`).toEqual(shared[index]);
      const verdict = `${entry.step.split(' ')[0]} ${entry.accepted}`;
      verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
    });
  }

  // Code must have been generated, and each route must reach both verdicts, or this proves nothing.
  expect(generated).toBeGreaterThanOrEqual(models);
  for (const route of ['new', 'parse', 'safeParse', 'parseText', 'set', 'assign', 'add']) {
    for (const verdict of [`${route} true`, `${route} false`])
      expect(verdicts.get(verdict), verdict).toBeGreaterThan(20);
  }
});
