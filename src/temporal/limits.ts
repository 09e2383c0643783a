import type { FieldContext, RangeOptions, Refused } from '../index.js';

/**
 * The numbers by which a value is ordered. A limit holds if it holds for each of them: an interval
 * has its two ends, and a duration has its length from several days.
 */
export type Measures = readonly (bigint | number)[];

type Bound = keyof RangeOptions<never>;

/** The names of the options that set limits. */
export const BOUNDS: readonly Bound[] = ['min', 'max', 'gt', 'lt'];

const WORDS = { min: 'at least', max: 'at most', gt: 'more than', lt: 'less than' };

const HOLDS: Record<Bound, (value: bigint | number, limit: bigint | number) => boolean> = {
  min: (value, limit) => value >= limit,
  max: (value, limit) => value <= limit,
  gt: (value, limit) => value > limit,
  lt: (value, limit) => value < limit,
};

/** How one kind of field reads its limits. */
export interface Scale {
  /** A limit that it takes, to show when one is refused. */
  readonly example: string;
  /** Turns an object that stands for a value into text, and leaves all else as it is. */
  toText(input: unknown): unknown;
  /** Throws if the text is no value. */
  measure(text: string): Measures;
}

interface Limit {
  readonly bound: Bound;
  readonly text: string;
  readonly measures: Measures;
}

function holds(measures: Measures, limit: Limit): boolean {
  return measures.every((one, index) => HOLDS[limit.bound](one, limit.measures[index] ?? NaN));
}

function readLimit(kind: string, bound: Bound, given: unknown, scale: Scale): Limit {
  const text = scale.toText(given);
  try {
    if (typeof text === 'string') return { bound, text, measures: scale.measure(text) };
  } catch {}
  throw new TypeError(
    `${kind}: option ${bound}: expected a Temporal value, or text such as ${scale.example}`,
  );
}

/** The limits among the options of one field. */
export class Limits {
  /** The options with each limit as text, which `help` can show and nobody can change. */
  readonly options: unknown;
  readonly #limits: readonly Limit[];

  /** Refuses limits that are no values, or that leave none. */
  constructor(kind: string, options: unknown, scale: Scale) {
    const given: RangeOptions<unknown> = Object(options);
    const limits = BOUNDS.filter((bound) => given[bound] !== undefined).map((bound) =>
      readLimit(kind, bound, given[bound], scale),
    );
    for (const low of limits.filter(({ bound }) => bound === 'min' || bound === 'gt')) {
      for (const high of limits.filter(({ bound }) => bound === 'max' || bound === 'lt')) {
        if (holds(low.measures, high) && holds(high.measures, low)) continue;
        const pair = `${low.bound} ${low.text} and ${high.bound} ${high.text}`;
        throw new TypeError(`${kind}: ${pair} leave no value`);
      }
    }
    const texts = Object.fromEntries(limits.map(({ bound, text }) => [bound, text]));
    this.options = limits.length ? { ...given, ...texts } : options;
    this.#limits = limits;
  }

  /** The text if its value is within the limits, or else a refusal. */
  check(
    text: string,
    measure: Scale['measure'],
    { refuse }: FieldContext<unknown>,
  ): string | Refused {
    if (!this.#limits.length) return text;
    const measures = measure(text);
    const broken = this.#limits.find((limit) => !holds(measures, limit));
    if (!broken) return text;
    const { bound, text: limit } = broken;
    return refuse(`${WORDS[bound]} ${limit}`, text, { code: bound, limit });
  }
}
