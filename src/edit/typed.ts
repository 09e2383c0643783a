// What has been typed into a form, as a tree in the shape of the JSON form. It holds only what was
// touched.

import type { Key } from '../issue/refusal.js';
import { isBlank } from '../text/blanks.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import type { DraftRow, Rows } from './rows.js';

/** What has been typed at one place, or inside it. */
export class Typed {
  /** The text for the whole value, or several for a list. None if it is as the instance has it. */
  cell: unknown;
  /** How `cell` was to be read when it was typed. It keeps its meaning if the draft gets other options. */
  source: Source | undefined;
  /** The person has been at it, even if nothing differs now. */
  isTouched = false;
  /** It was typed for a field that is or holds a secret. */
  isSecret = false;
  /** By the path of an attribute, the key of a dict, the index in a tuple, or a row. */
  readonly parts = new Map<Key | DraftRow, Typed>();
  rows: Rows | undefined;
  /** For a new instance, its defaults. They are made once, so that what is shown is what is stored. */
  readonly defaults = new Map<RuntimeField, unknown>();

  /** Lets the next instance that is made of it have defaults of its own. */
  renewDefaults(): void {
    this.defaults.clear();
    for (const part of this.parts.values()) part.renewDefaults();
  }

  /** Whether anything inside the value has been edited. */
  get hasEditsInside(): boolean {
    return !!this.rows?.isShifted || [...this.parts.values()].some((part) => part.hasEdits);
  }

  get hasEdits(): boolean {
    return this.cell !== undefined || this.hasEditsInside;
  }

  /** Whether something other than a blank has been typed here or inside. */
  get isFilled(): boolean {
    return (
      !isBlank(this.cell, 0) ||
      !!this.rows?.isShifted ||
      [...this.parts.values()].some((part) => part.isFilled)
    );
  }
}
