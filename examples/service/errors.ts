import * as a from 'attrium';
import { ConflictError, InvalidRowError } from 'attrium/sql';
import type { ErrorHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { Problem } from './models.js';

export function fail(status: HTTPException['status'], message: string): never {
  throw new HTTPException(status, { message });
}

/** Answers every error with a `Problem`, whose fields are named as in the JSON of `model`. */
export function answerErrors(model?: a.Class<a.AnyModel>): ErrorHandler {
  return (error, c) => {
    if (error instanceof HTTPException) {
      return c.json(new Problem({ message: error.message }), error.status);
    }
    if (error instanceof ConflictError) {
      return c.json(new Problem({ message: 'Changed meanwhile: load it again' }), 409);
    }
    // A bad row in the database is not the client's fault.
    if (error instanceof a.ValidationError && !(error instanceof InvalidRowError)) {
      const fields = a.messagesOf(error, model);
      return c.json(new Problem({ message: 'Invalid request', fields }), 422);
    }
    console.error(error);
    return c.json(new Problem({ message: 'Internal error' }), 500);
  };
}
