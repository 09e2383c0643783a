/** The releases, oldest first. `lacks` matches the steps of test/differences that it cannot run. */
export const RELEASES: Record<string, { commit: string; lacks?: RegExp }> = {
  '0.1': {
    commit: 'c6be53b',
    lacks:
      /\ba\.(bytes|computed|decimal|kept|mergePatch|messagesOf|omit|parse|partial|pick|safeParse|toOpenApi)\(|\b(examples|form|name|naming|requireDot|roundNumbers|separator|strict|takes): |keys: "loose"|message: \{|a\.standard\(([a-z]|.*\{ text: )|\bstored\(/,
  },
  '0.2': { commit: 'c08f82f' },
};

export const VERSIONS = Object.keys(RELEASES);
