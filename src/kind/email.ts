import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { STRING_OPTIONS, type StringOptions, stringSpec } from './string.js';

/** The options of `email`. */
export interface EmailOptions extends StringOptions {
  /** The domain must be a name with a dot in it, which refuses `ann@gmail` and `ann@[10.0.0.1]`. */
  requireDot?: boolean;
}

/** Nearly every address. At up to 64 characters, none of its parts can be too long. */
const ORDINARY = /^[\w+-]+(?:\.[\w+-]+)*@[a-zA-Z\d]+(?:[.-][a-zA-Z\d]+)*$/;

const DOT_STRING = /^[\w!#$%&'*+/=?^`{|}~\P{ASCII}-]+(\.[\w!#$%&'*+/=?^`{|}~\P{ASCII}-]+)*$/u;
const QUOTED = /^"([ !#-[\]-~]|\\[ -~])*"$/;
const LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u;
const IPV4 = /^\[((25[0-5]|2[0-4]\d|[01]?\d?\d)(\.(?!\])|\]$)){4}$/;

function isAddressLiteral(domain: string): boolean {
  if (/^\[IPv6:[\da-f:.]+\]$/i.test(domain)) return URL.canParse(`http://[${domain.slice(6)}`);
  return IPV4.test(domain) && domain.endsWith(']');
}

/** A mailbox of RFC 5321, with the letters beyond ASCII that RFC 6531 adds. */
function isMailbox(text: string): boolean {
  const at = text.lastIndexOf('@');
  if (at < 1 || at > 64 || text.length > 254) return false;
  const local = text.slice(0, at);
  const domain = text.slice(at + 1);
  if (!(DOT_STRING.test(local) && !/[\p{Z}\p{C}]/u.test(local)) && !QUOTED.test(local))
    return false;
  return isAddressLiteral(domain) || domain.split('.').every((label) => LABEL.test(label));
}

function isEmail(text: string): boolean {
  return (text.length <= 64 && ORDINARY.test(text)) || isMailbox(text);
}

function isEmailWithDot(text: string): boolean {
  return isEmail(text) && text.lastIndexOf('.') > text.lastIndexOf('@') && !text.endsWith(']');
}

/** A field of email addresses. */
export const email: FieldFactory<string, string, string, EmailOptions> = (given?: unknown) => {
  const own = { ...STRING_OPTIONS, requireDot: 'boolean' };
  const options = fieldOptions<EmailOptions>('email', given, own);
  const format = options.requireDot
    ? rule('format', 'an email address with a dot in its domain', 'email', isEmailWithDot)
    : rule('format', 'an email address', 'email', isEmail);
  return createLeaf(stringSpec('email', options, format), options);
};
