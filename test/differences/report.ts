// Groups differences, and prints the shortest example of each group.
import type { Difference } from './compare.js';
import type { Entry } from './program.js';

/** How many groups get an example. The others get a line each. */
const EXAMPLES = 8;

const sizeOf = ({ steps }: Difference) =>
  steps.reduce((size, { statement }) => size + statement.length, 0);

const clipped = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** Two texts, from shortly before the place where they part. */
function excerpts({ released, today }: Difference): string[] {
  let same = 0;
  while (same < released.length && released[same] === today[same]) same++;
  const start = same > 200 ? same - 120 : 0;
  return [released, today].map((text) => (start ? '…' : '') + clipped(text.slice(start), 500));
}

/** A whole program, with all that came of each step. */
export function printProgram(steps: Entry[]): void {
  for (const { statement, result, state, events, calls } of steps) {
    console.log(statement);
    for (const [label, text] of Object.entries({ result, state, events, calls }))
      if (text) console.log(`  // ${label}: ${text}`);
  }
}

export class Report {
  private readonly groups = new Map<string, { programs: Set<number>; example: Difference }>();

  get isEmpty(): boolean {
    return !this.groups.size;
  }

  add(difference: Difference): void {
    const group = this.groups.get(difference.heading) ?? {
      programs: new Set(),
      example: difference,
    };
    group.programs.add(difference.program);
    if (sizeOf(difference) < sizeOf(group.example)) group.example = difference;
    this.groups.set(difference.heading, group);
  }

  /** `command` replays a program once its number is added. A replay has shown the steps already. */
  print(release: string, command: string, isReplay: boolean): void {
    const groups = [...this.groups.values()].sort((x, y) => y.programs.size - x.programs.size);
    for (const { example } of isReplay ? groups : groups.slice(0, EXAMPLES)) {
      console.log(`\n== ${example.heading}\n${command} ${example.program}\n`);
      for (const { statement, result } of example.steps.slice(isReplay ? -1 : 0))
        console.log(`  ${statement}${result.startsWith('throws ') ? ' // throws' : ''}`);
      const [released, today] = isReplay ? [example.released, example.today] : excerpts(example);
      console.log(`\n  ${release.padEnd(5)} ${released}\n  today ${today}`);
    }
    if (groups.length) console.log('\nPrograms  Example  Difference');
    for (const { programs, example } of groups) {
      const numbers = [programs.size, example.program].map((number) => `${number}`.padStart(8));
      console.log(`${numbers.join(' ')}  ${example.heading}`);
    }
  }
}
