import { assertArgument } from '../base/arguments.js';
import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { STRING_OPTIONS, type StringOptions, stringSpec } from './string.js';

/** The options of `url`. */
export interface UrlOptions extends StringOptions {
  /** The schemes allowed, such as `['https', 'ftp']`. By default http and https. */
  protocols?: readonly string[];
  /** Allows every scheme. That includes `javascript:`, so such a value is not safe as a link. */
  anyProtocol?: boolean;
}

/** The source of a pattern for any scheme. */
export const SCHEME = '[a-zA-Z][a-zA-Z\\d+.-]*';

/**
 * What follows the scheme in nearly every URL, and is valid without asking the parser. A label that
 * starts with a digit may be part of an IP address, and one with two hyphens may be Punycode.
 */
const ORDINARY =
  /:\/\/[a-z][a-z\d]*(?:\.[a-z][a-z\d]*|-[a-z\d]+)*(?::\d{1,4})?(?:[/?#][!-[\]-~]*)?$/;
const MAX_ORDINARY = 2048;

/** Four times what DNS allows. The parser takes quadratic time to turn a host into Punycode or back. */
const MAX_INTERNATIONAL_HOST = 1024;

function hasOverlongHost(text: string): boolean {
  const authority = /^[^:]*:\/\/([^/?#]*)/.exec(text)?.[1] ?? '';
  const host = authority.slice(authority.lastIndexOf('@') + 1);
  return host.length > MAX_INTERNATIONAL_HOST && /[^ -~]|%|xn--/i.test(host);
}

function parses(text: string): boolean {
  // The URL parser mends white space, backslashes and missing slashes; what is held is not mended.
  if (/[\s\p{Cc}\\]|^(https?|wss?|ftp):(?!\/\/[^/])/iu.test(text)) return false;
  if (hasOverlongHost(text)) return false;
  try {
    return !!new URL(text);
  } catch {
    return false;
  }
}

/** The schemes that the options allow, in lower case; `undefined` if they allow any. */
export function schemesOf(options: UrlOptions): string[] | undefined {
  const { protocols = ['http', 'https'], anyProtocol } = options;
  const both = anyProtocol && options.protocols;
  assertArgument(!both, 'url', 'protocols and anyProtocol contradict each other');
  if (anyProtocol) return undefined;
  const isName = new RegExp(`^${SCHEME}:?$`);
  const named = protocols.length && protocols.every((name) => isName.test(name));
  assertArgument(
    named,
    'url',
    "option protocols: expected names such as 'https', or the option anyProtocol",
  );
  return protocols.map((name) => name.toLowerCase().replace(':', ''));
}

/** A field of absolute URLs, held as the text that was given. */
export const url: FieldFactory<string, string, string, UrlOptions> = (given?: unknown) => {
  const own = { ...STRING_OPTIONS, protocols: 'array', anyProtocol: 'boolean' };
  const options = fieldOptions<UrlOptions>('url', given, own);
  const schemes = schemesOf(options);
  const scheme = schemes?.join('|').replace(/[+.]/g, '\\$&') ?? SCHEME;
  const allowed = new RegExp(`^(?:${scheme}):`, 'i');
  // A file URL has no port.
  const ordinary = new RegExp(`^(?![fF][iI][lL][eE]:)(?:${scheme})${ORDINARY.source}`);
  const isUrl = (text: string): boolean =>
    (text.length <= MAX_ORDINARY && ordinary.test(text)) || (allowed.test(text) && parses(text));
  const format = rule('format', schemes ? `a URL (${schemes.join(', ')})` : 'a URL', 'url', isUrl);
  return createLeaf(stringSpec('url', options, format), options);
};
