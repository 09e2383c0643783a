/**
 * Messages for the people who fill in a form, in seven languages. They are machine-translated.
 * @module attrium/locales
 */

export { de } from './de.js';
export { en } from './en.js';
export { es } from './es.js';
export { fr } from './fr.js';
export { ja } from './ja.js';
export type { Locale } from './locale.js';
export { pt } from './pt.js';
export { zh } from './zh.js';
