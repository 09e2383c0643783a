// What the generators know of a declaration.
import type { Random } from '../support/random.js';
import type { Code } from './source.js';

/** How input is drawn. */
export interface Drawing {
  random: Random;
  /** In JSON shape, and not by attribute name. */
  json: boolean;
  /** One value in how many is bad. */
  faultRarity: number;
  /** How many models lie above, so that recursive data ends. */
  depth: number;
  /** May supply a variable of the program in place of new data. */
  existing?(shape: Shape): Code | undefined;
}

/** A field or a class. */
export interface Shape {
  kind: 'leaf' | 'secret' | 'list' | 'dict' | 'tuple' | 'union' | 'ref' | 'model' | 'plain';
  /** The expression that declares a field, or the variable of a class. */
  source: string;
  draw(how: Drawing): unknown;
  /** The item of a list or dict, the items of a tuple, the options of a union, a ref's target. */
  parts?: Shape[];
  attributes?: Attribute[];
  /** The names of a class's computed, cached and other attributes that take no input. */
  extras?: string[];
  /** The model that this one extends or is derived from. */
  origin?: Shape;
  naming?: string;
  isTagged?: boolean;
  keepsKeys?: boolean;
}

export interface Attribute {
  name: string;
  /** Its place in JSON. */
  path: string[];
  shape: Shape;
}

export const DICT_KEYS = ['a', 'b', 'a', 'b', '1', ' c', 'B', 'long', '__proto__'];

/** A rarity of faults at which there are none. */
export const NEVER = 2 ** 30;
