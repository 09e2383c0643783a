import { assertArgument } from '../base/arguments.js';
import { createField } from '../field/field.js';
import { rule } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import type { FieldFactory } from '../field/types.js';
import { STRING_OPTIONS, type StringOptions, stringKind } from './string.js';

/** The options of `url`. */
export interface UrlOptions extends StringOptions {
  /** The schemes allowed, such as `['https', 'ftp']`. By default http and https. */
  protocols?: readonly string[];
}

function formatted(
  kind: string,
  expected: string,
  options: StringOptions,
  test: (text: string) => boolean,
): never {
  return createField(stringKind(kind, options, rule('format', expected, kind, test)), options);
}

const DOT_STRING = /^[\w!#$%&'*+/=?^`{|}~\P{ASCII}-]+(\.[\w!#$%&'*+/=?^`{|}~\P{ASCII}-]+)*$/u;
const QUOTED = /^"([ !#-[\]-~]|\\[ -~])*"$/;
const LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u;
const IPV4 = /^\[((25[0-5]|2[0-4]\d|[01]?\d?\d)(\.(?!\])|\]$)){4}$/;

function isAddressLiteral(domain: string): boolean {
  if (/^\[IPv6:[\da-f:.]+\]$/i.test(domain)) return URL.canParse(`http://[${domain.slice(6)}`);
  return IPV4.test(domain) && domain.endsWith(']');
}

/** A mailbox of RFC 5321, with the letters beyond ASCII that RFC 6531 adds. */
function isEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  if (at < 1 || at > 64 || text.length > 254) return false;
  const local = text.slice(0, at);
  const domain = text.slice(at + 1);
  if (!(DOT_STRING.test(local) && !/[\p{Z}\p{C}]/u.test(local)) && !QUOTED.test(local))
    return false;
  return isAddressLiteral(domain) || domain.split('.').every((label) => LABEL.test(label));
}

/** A field of email addresses. */
export const email: FieldFactory<string, string, string, StringOptions> = (given?: unknown) =>
  formatted('email', 'an email address', fieldOptions('email', given, STRING_OPTIONS), isEmail);

/** A field of UUIDs of any version, as 8-4-4-4-12 hexadecimal digits in either case. */
export const uuid: FieldFactory<string, string, string, StringOptions> = (given?: unknown) =>
  formatted('uuid', 'a UUID', fieldOptions('uuid', given, STRING_OPTIONS), (text) =>
    /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
  );

/** A field of absolute URLs, held as the text that was given. */
export const url: FieldFactory<string, string, string, UrlOptions> = (given?: unknown) => {
  const options = fieldOptions<UrlOptions>('url', given, { ...STRING_OPTIONS, protocols: 'array' });
  const { protocols = ['http', 'https'] } = options;
  const named = protocols.length && protocols.every((name) => /^[a-z][a-z\d+.-]*:?$/i.test(name));
  assertArgument(named, 'url', "option protocols: expected names such as 'https'");
  const schemes = protocols.map((name) => name.toLowerCase().replace(':', ''));
  return formatted('url', `a URL (${schemes.join(', ')})`, options, (text) => {
    // The URL parser mends white space, backslashes and missing slashes; what is held is not mended.
    if (/[\s\p{Cc}\\]|^(https?|wss?|ftp):(?!\/\/[^/])/iu.test(text)) return false;
    try {
      return schemes.includes(new URL(text).protocol.slice(0, -1));
    } catch {
      return false;
    }
  });
};
