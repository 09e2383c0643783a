import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takes } from '../../test/support/holder.js';
import { disagreements, nearMisses } from '../../test/support/near-misses.js';
import { passesSchema, schemaTest } from '../../test/support/passes-schema.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

const texts = nearMisses(
  fc.constantFrom(
    'https://www.example.com/a|b?c=%20#d',
    'http://a-1.b:8080',
    'http://a.b',
    'git+ssh://git@host/x.git',
    'file://host/a',
  ),
  [...'.-:/?#@%[]\\ \t\u007f\u00a0é_^<9Aſ', 'xn--', '.0x1', '.1', ':80', '999'],
);

/** The scheme of text that the URL parser takes without mending it. */
function schemeOf(text) {
  if (/[\s\p{Cc}\\]|^(https?|wss?|ftp):(?!\/\/[^/])/iu.test(text)) return undefined;
  try {
    return new URL(text).protocol.slice(0, -1);
  } catch {
    return undefined;
  }
}

const OPTIONS = [
  [{}, (scheme) => ['http', 'https'].includes(scheme)],
  [{ protocols: ['Git+SSH:', 'file'] }, (scheme) => ['git+ssh', 'file'].includes(scheme)],
  [{ anyProtocol: true }, (scheme) => scheme !== undefined],
];

test.each(OPTIONS)('with %j it agrees with the URL parser', (options, allows) => {
  const definition = (text) => allows(schemeOf(text));
  expect(disagreements(texts, takes(a.url(options)), definition)).toEqual([]);
});

schemaTest.each(OPTIONS)('with %j, what it takes passes its schema', (options) => {
  const passes = passesSchema(a.url(options), 'output');
  const taken = fc.sample(texts, { seed: 4, numRuns: 1000 }).filter(takes(a.url(options)));
  expect(taken.filter(passes)).toEqual(taken);
  expect(passes('example.com')).toBe(false);
});

test('a host that is far too long for DNS is refused if it would need Punycode', () => {
  const long = ['語', '%E8%AA%9E'].map((sign) => sign.repeat(100_000));
  const hosts = [...long, `a@${long[0]}`, `xn--${'a'.repeat(100_000)}`];
  expect(hosts.map((host) => takes(a.url())(`https://${host}.example/`))).not.toContain(true);
  const elsewhere = [`https://例え.example/${long[0]}`, `https://${long[0]}@example.com`];
  expect(elsewhere.map(takes(a.url()))).toEqual([true, true]);
});

test('protocols and anyProtocol exclude each other', () => {
  expect(() => a.url({ protocols: ['git'], anyProtocol: true })).toThrow(/contradict/);
});

test.each([
  [
    'url',
    a.url(),
    ['https://example.com/a?b#c', 'HTTP://example.com'],
    ['javascript:alert(1)', 'example.com', 'http:example.com', ' http://example.com', 'http://'],
  ],
  [
    'url with protocols',
    a.url({ protocols: ['s3', 'mailto:'] }),
    ['s3://a/b', 'mailto:a@example.com'],
    ['http://example.com'],
  ],
])(
  '%s takes what fits and refuses the rest, on parse and on a write',
  (_name, field, good, bad) => {
    expectVerdicts(field, good, bad);
  },
);
