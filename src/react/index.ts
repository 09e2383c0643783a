/**
 * Hooks that render a component again when what it has read of an instance, a draft or a history has changed.
 * @module attrium/react
 */

export { type DraftView, useDraft } from './use-draft.js';
export { type HistoryView, useHistory } from './use-history.js';
export { useSnapshot } from './use-snapshot.js';
