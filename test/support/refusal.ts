import { ValidationError } from 'attrium';

/** The `ValidationError` that `run` throws. The test fails if it throws none. */
export function errorOf(run: () => unknown): ValidationError {
  try {
    run();
  } catch (error) {
    if (error instanceof ValidationError) return error;
    throw error;
  }
  throw new Error('expected a ValidationError, but nothing was thrown');
}

/** The issues that `run` throws, each as "path code". */
export function issuesOf(run: () => unknown) {
  return errorOf(run).issues.map(({ path, code }) => `${path.join('.')} ${code}`.trim());
}
