// The variables of a program, from which steps choose their targets and some of their input.
import type { Random } from '../support/random.js';
import { type Drawing, NEVER, type Shape } from './shape.js';
import { code, literal } from './source.js';

/** One statement of a program. */
export interface Step {
  /** The sort of operation, by which differences are grouped. */
  sort: string;
  /** An expression. */
  source: string;
  /** If it is given, the result goes into a new variable, and has this shape. */
  holds?: Shape;
  /** It leaves the values as they are, so a difference here does not spoil later steps. */
  onlyReads?: boolean;
}

export interface Variable {
  name: string;
  shape: Shape;
}

const areRelated = (one: Shape, other: Shape) =>
  one === other || one.origin === other || other.origin === one;

export class Variables {
  readonly all: Variable[] = [];
  readonly classes: Shape[] = [];
  readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  /** A variable of one of some kinds, if there is one. */
  pick(...kinds: Shape['kind'][]): Variable | undefined {
    return this.random.pick(this.all.filter(({ shape }) => kinds.includes(shape.kind)));
  }

  /** A variable of the same shape, or of a related class. */
  pickLike(shape: Shape): Variable | undefined {
    return this.random.pick(this.all.filter((other) => areRelated(other.shape, shape)));
  }

  /** Input from text cannot hold variables, so it goes without `existing`. */
  drawing(json: boolean, mayShare = true): Drawing {
    const { random } = this;
    const existing = (shape: Shape) => {
      const isAny = random.oneIn(150);
      const found = isAny ? random.pick(this.all) : random.oneIn(3) && this.pickLike(shape);
      return found ? code(found.name) : undefined;
    };
    const faultRarity = random.pick([3, 10, 40, NEVER, NEVER]);
    return { random, json, faultRarity, depth: 0, ...(mayShare && { existing }) };
  }

  /** An expression for good or bad input. */
  input(shape: Shape, json = false): string {
    return literal(shape.draw(this.drawing(json)));
  }
}
