/**
 * Fields that are stored encrypted, and revealed only on request.
 * @module attrium/secret
 */

export { aesGcm, type Cipher } from './aes-gcm.js';
export { type SecretOptions, secret } from './secret.js';
export { Secret } from './secret-value.js';
