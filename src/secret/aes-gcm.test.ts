import { createDecipheriv } from 'node:crypto';
import { inspect } from 'node:util';
import * as a from 'attrium';
import { aesGcm, secret } from 'attrium/secret';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const key = Uint8Array.from({ length: 32 }, (_, index) => index);
const other = new Uint8Array(32).fill(7);
const cipher = aesGcm({ keys: { k1: key }, current: 'k1' });
const accountWith = (one: typeof cipher) => a.model({ token: secret(a.string(), { cipher: one }) });
const Account = accountWith(cipher);
const envelopeOf = (token: string) => new Account({ token }).toJSON().token;

test('an envelope that node:crypto made by the documented format opens', () => {
  const token = 'attrium-secret:v1:k1:AAECAwQFBgcICQoL:ZW2mfqvFsX7-IPrukxTn9EVC1VUAXdsg4WDPEj0';
  expect(Account.parse({ token }).token.reveal()).toBe('open sesame');
});

test('node:crypto opens an envelope by the documented format', () => {
  const [marker, version, keyId, nonce, data] = envelopeOf('größe').split(':');
  expect([marker, version, keyId]).toEqual(['attrium-secret', 'v1', 'k1']);
  const bytes = Buffer.from(data, 'base64url');
  const decipher = createDecipheriv('aes-256-gcm', key, Buffer.from(nonce, 'base64url'));
  decipher.setAAD(Buffer.from('attrium-secret:v1:k1:token')).setAuthTag(bytes.subarray(-16));
  const text = Buffer.concat([decipher.update(bytes.subarray(0, -16)), decipher.final()]);
  expect(text.toString()).toBe('"größe"');
});

test('each envelope has a fresh nonce', () => {
  const account = new Account({ token: 'same' });
  const nonces = Array.from({ length: 50 }, () => account.toJSON().token.split(':')[3]);
  expect(new Set(nonces).size).toBe(50);
});

test('any text comes back, lone surrogates and NUL included', () => {
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  fc.assert(
    fc.property(fc.string({ unit }), (token) => {
      expect(Account.parse({ token: envelopeOf(token) }).token.reveal()).toBe(token);
    }),
    { seed: 5, examples: [['\ud800'], ['\ufeffa\0'], ['x'.repeat(300_000)]] },
  );
});

test('changing, dropping or adding one character anywhere, or cutting an end, is refused', () => {
  const envelope = envelopeOf('open sesame!');
  const changed = [...envelope].flatMap((_, at) => {
    const [before, after] = [envelope.slice(0, at), envelope.slice(at + 1)];
    const replaced = [...'AB:! '].map((character) => before + character + after);
    return [...replaced, before + after, `${before}A${envelope.slice(at)}`];
  });
  changed.push(envelope.slice(0, 30), envelope.slice(10), `${envelope}=`, `${envelope}\n`);
  for (const token of changed.filter((one) => one !== envelope)) {
    expect(issuesOf(() => Account.parse({ token }))).toEqual(['token secret']);
  }
});

test('an envelope opens only for its own attribute', () => {
  const Pair = a.model({
    left: secret(a.string(), { cipher }),
    right: secret(a.string(), { cipher }),
  });
  const { left, right } = new Pair({ left: 'l', right: 'r' }).toJSON();
  const error = errorOf(() => Pair.parse({ left: right, right: left }));
  expect(error.issues).toHaveLength(2);
  expect(error.message).toMatch(/changed, or sealed for another attribute/);
});

test('rotation: old keys open, the current one seals, and an unknown one is named', () => {
  const Rotated = accountWith(aesGcm({ keys: { k1: key, k2: other }, current: 'k2' }));
  const { token } = Rotated.parse({ token: envelopeOf('kept') }).toJSON();
  expect(token).toMatch(/^attrium-secret:v1:k2:/);
  expect(Rotated.parse({ token }).token.reveal()).toBe('kept');
  expect(errorOf(() => Account.parse({ token })).message).toBe(
    'Model.token: expected an envelope under a known key (k1), got the unknown key "k2"',
  );
});

test('another key under the same id, another version and no cipher are each refused', () => {
  const token = envelopeOf('kept');
  const Wrong = accountWith(aesGcm({ keys: { k1: other }, current: 'k1' }));
  expect(() => Wrong.parse({ token })).toThrow(/with another key/);
  expect(() => Account.parse({ token: token.replace('v1', 'v2') })).toThrow(/another version/);
  expect(() => a.model({ token: secret(a.string()) }).parse({ token })).toThrow(/no cipher/);
});

test('the keys are copied and cannot be printed', () => {
  const bytes = Buffer.alloc(32, 201);
  const own = aesGcm({ keys: { k1: bytes }, current: 'k1' });
  const Own = accountWith(own);
  const json = new Own({ token: 'kept' }).toJSON();
  bytes.fill(0);
  expect(Own.parse(json).token.reveal()).toBe('kept');
  expect(inspect(own, { showHidden: true, depth: null })).not.toContain('201');
});

test.each([
  [undefined, /expected \{ keys/],
  [{ keys: key, current: 'k1' }, /expected \{ keys/],
  [{ keys: { k1: key.slice(16) }, current: 'k1' }, /"k1": expected a Uint8Array of 32 bytes$/],
  [{ keys: { k1: 'x'.repeat(32) }, current: 'k1' }, /"k1": expected a Uint8Array of 32 bytes$/],
  [{ keys: { 'a:b': key }, current: 'a:b' }, /a key id has/],
  [{ keys: { k1: key }, current: 'toString' }, /current must be the id of a key \(k1\)$/],
  [{ keys: { k1: key }, curent: 'k1' }, /unknown option "curent"/],
])('bad options are refused at once (%#)', (options, message) => {
  expect(() => aesGcm(options)).toThrow(message);
});
