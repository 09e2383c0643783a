import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { autosave } from './autosave.js';
import { Editor } from './editor.js';
import { draft, page, redo, speak, undo } from './state.js';

speak(navigator.language.startsWith('de') ? 'de' : 'en');
autosave(`/api${location.pathname}`);

addEventListener('keydown', (event) => {
  const letter = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
  if (event.isComposing) return;
  if (event.key === 'Escape') draft.reset();
  else if (letter === 'y' || (letter === 'z' && event.shiftKey)) redo();
  else if (letter === 'z') undo();
  else return;
  event.preventDefault();
});

addEventListener('beforeunload', (event) => {
  if (draft.isDirty || page.status !== 'saved') event.preventDefault();
});

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <Editor />
  </StrictMode>,
);
