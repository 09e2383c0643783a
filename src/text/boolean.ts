import { refuse } from '../issue/refusal.js';
import type { TextForm } from '../value/spec.js';
import { joinCells } from './cells.js';

function readBoolean(text: string): unknown {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  return refuse('type', 'true/false, yes/no, on/off or 1/0', text, 'boolean');
}

/** The boolean that text spells, or a `Refusal`. */
export function booleanFromText(text: string): unknown {
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0' ? false : readBoolean(text);
}

/** A form sends a hidden field that says no, and beside it the checkbox if that is ticked. */
function fromCells(cell: unknown): unknown {
  const cells = joinCells(cell);
  const values = Array.isArray(cells) && cells.length < 3 ? cells.map(readBoolean) : [];
  return values.includes(true) && values.includes(false) ? 'true' : cells;
}

/** The text form of a boolean. A form leaves out a box that is not ticked. */
export const BOOLEAN_TEXT: TextForm = {
  fromCells,
  whenMissing: ({ form }) => (form ? false : undefined),
  fromText: booleanFromText,
};
