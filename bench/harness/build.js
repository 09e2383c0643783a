import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The root of the checkout. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of the build under test. Keep it in the checkout, where its dependencies are. */
export let build = resolve(process.env.ATTRIUM_BUILD ?? join(root, 'dist'));

/** Puts another build under test in this process. Call it before attrium is imported. */
export function useBuild(folder) {
  build = folder;
}

/** The URL of `attrium`, or of `attrium/<entry>`, in that build. */
export const buildUrl = (entry = '') => pathToFileURL(join(build, entry, 'index.js')).href;

export const importBuild = (entry) => import(buildUrl(entry));
