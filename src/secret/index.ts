export { aesGcm, type Cipher } from './aes-gcm.js';
export { type SecretOptions, secret } from './secret.js';
export { Secret } from './secret-value.js';
