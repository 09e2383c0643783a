import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { autosave } from './autosave.js';
import { Editor } from './editor.js';
import { cancel, draft, page, redo, speak, undo } from './state.js';

speak(navigator.language.startsWith('de') ? 'de' : 'en');
autosave(`/api${location.pathname}`);

addEventListener('keydown', (event) => {
  const letter = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
  if (event.isComposing) return;
  if (event.key === 'Escape') cancel();
  else if (letter === 'y' || (letter === 'z' && event.shiftKey)) redo();
  else if (letter === 'z') undo();
  else return;
  event.preventDefault();
});

addEventListener('beforeunload', (event) => {
  if (draft.isDirty || !['saved', 'loading'].includes(page.status)) event.preventDefault();
});

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <Editor />
  </StrictMode>,
);
