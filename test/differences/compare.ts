// Finds where two transcripts of a program differ.
import type { Entry } from './program.js';

export type Aspect = 'statement' | 'result' | 'state' | 'events' | 'calls';

export interface Difference {
  /** Differences with the same heading are reported as one. */
  heading: string;
  program: number;
  /** The release's steps, up to the one that differs. */
  steps: Entry[];
  released: string;
  today: string;
}

const HEADINGS = {
  statement: 'the programs went different ways',
  state: 'the instances hold other values',
  events: 'other events',
  calls: 'callbacks ran more or less often',
};

const outcomeOf = (result: string) =>
  /^throws (?:\{ returned: )?(\w*)/.exec(result)?.[1] ?? 'passes';
const codesOf = (result: string) => `${result.match(/\bcode: "\w+"/g)}`;

function headingOf(aspect: Aspect, released: string, today: string): string {
  if (aspect !== 'result') return HEADINGS[aspect];
  const [was, is] = [outcomeOf(released), outcomeOf(today)];
  if (was !== is) return `${was || 'issues'} became ${is || 'issues'}`;
  if (was === 'passes') return 'another result';
  return codesOf(released) === codesOf(today) ? 'other details in the error' : 'other issue codes';
}

/** The differences up to the first that may leave the two runs with different values. */
export function compare(program: number, before: Entry[], now: Entry[], aspects: Aspect[]) {
  const differences: Difference[] = [];
  for (let index = 0; index < Math.max(before.length, now.length); index++) {
    const aspect = aspects.find((one) => before[index]?.[one] !== now[index]?.[one]);
    if (!aspect) continue;
    const [released, today] = [before, now].map((run) => run[index]?.[aspect] ?? 'no such step');
    const { sort, onlyReads } = before[index] ?? now[index];
    const heading = `${sort}: ${headingOf(aspect, released, today)}`;
    differences.push({ heading, program, steps: before.slice(0, index + 1), released, today });

    const bothRefuse = [released, today].every((text) => text.startsWith('throws '));
    const mayGoOn = aspect !== 'statement' && (onlyReads || bothRefuse || aspect === 'calls');
    if (!mayGoOn) break;
  }
  return differences;
}
