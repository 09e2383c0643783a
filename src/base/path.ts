// Paths as text, in the form of the names of a form's inputs: `lines[1].count`.

/** A path as text. A key that would read as several steps is quoted. */
export function pathText(path: readonly (string | number)[]): string {
  const steps = path.map((key, index) => {
    if (typeof key === 'number' || !/^[^.[\]]+$/.test(key)) return `[${JSON.stringify(key)}]`;
    return index ? `.${key}` : key;
  });
  return steps.join('');
}

/** The keys of what `pathText` writes; `undefined` for other text. */
export function readPath(text: string): (string | number)[] | undefined {
  const step =
    /(?:^|(?!^)\.)([^.[\]]+)|\[(0|[1-9]\d*|"(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-f]{4})*")\]/gy;
  const steps = [...text.matchAll(step)];
  if (steps.map(([whole]) => whole).join('') !== text) return undefined;
  return steps.map(([, name, inBrackets]) => name ?? JSON.parse(inBrackets as string));
}
