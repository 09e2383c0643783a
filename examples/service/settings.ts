import * as a from 'attrium';
import { secret } from 'attrium/secret';

/** Read from the environment: `maxBodyBytes` is `MAX_BODY_BYTES`. */
export class Settings extends a.model(
  {
    listenHost: a.string({ default: '127.0.0.1' }),
    port: a.integer({ min: 0, max: 65535, default: 3000 }),
    databaseUrl: secret(a.url({ protocols: ['postgres', 'postgresql'] }), { optional: true }),
    sqliteFile: a.string({ default: 'service.sqlite' }),
    maxBodyBytes: a.integer({ min: 1, default: 65536 }),
  },
  { naming: 'CONSTANT_CASE', frozen: true },
) {}
