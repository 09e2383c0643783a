import fc from 'fast-check';

/** Good texts with up to three edits, each of which puts in one of `pieces` or takes something out. */
export function nearMisses(good: fc.Arbitrary<string>, pieces: Iterable<string>) {
  const edit = fc.tuple(fc.nat(500), fc.nat(1), fc.constantFrom('', ...pieces));
  return fc.tuple(good, fc.array(edit, { maxLength: 3 })).map(([start, edits]) =>
    edits.reduce((text, [place, cut, piece]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + cut);
    }, start),
  );
}

/** Draws texts, and gives those on which two tests disagree, after making sure that both verdicts came up. */
export function disagreements(texts: fc.Arbitrary<string>, test, definition) {
  const drawn = fc.sample(texts, { seed: 11, numRuns: 10_000 });
  const passed = drawn.filter((text) => definition(text)).length;
  if (passed < 500 || passed > 9500) throw new Error(`${passed} of 10,000 pass: draw better texts`);
  return drawn.filter((text) => test(text) !== definition(text));
}
