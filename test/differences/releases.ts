/** The releases, each with its commit and a pattern for source text that uses what it lacks. */
export const RELEASES: Record<string, { commit: string; lacks?: RegExp }> = {
  '0.1': {
    commit: 'c6be53b',
    lacks:
      /\ba\.(bytes|computed|decimal|kept|mergePatch|messagesOf|omit|parse|partial|pick|safeParse|toOpenApi)\(|\b(examples|form|name|naming|requireDot|roundNumbers|separator|takes): |keys: "loose"|message: \{|a\.standard\((a\.|.*\{ text: )|\bstored\(/,
  },
  '0.2': { commit: 'c08f82f' },
};
