import {
  defineField,
  type Exact,
  type Field,
  type FieldLike,
  type FieldOptions,
  type FieldWith,
  type InputOf,
  type ParseContext,
  type Refused,
  tuple,
  type ValueOf,
} from '../index.js';
import { type Cipher, type Sealer, sealerOf } from './aes-gcm.js';
import { detach, isJson } from './content.js';
import { ENVELOPE_PATTERN, resemblesEnvelope } from './envelope.js';
import {
  contentOf,
  examine,
  hideFallback,
  type Lock,
  MASK,
  type Sealed,
  Secret,
  seal,
} from './secret-value.js';

/** The options of `secret`. `Self` is the instance, where that is known. */
export interface SecretOptions<Self = unknown> {
  /** Makes the JSON form an envelope that `parse` opens. Without it, the JSON form is the mask. */
  cipher?: Cipher | undefined;
  /** Asked at each `reveal()`. Anything but `true` refuses. */
  authorize?(instance: Self): boolean;
}

type Options = SecretOptions & FieldOptions;
type Context = ParseContext<SecretOptions>;

/** What one `secret` field is made of. */
interface Parts {
  readonly inner: FieldLike;
  readonly lock: Lock;
  readonly sealer: Sealer | undefined;
}

/** The options that concern the attribute and not the value, and so pass to the secret around it. */
const INHERITED = [
  'optional',
  'nullable',
  'default',
  'fallback',
  'once',
  'doc',
  'deprecated',
  'path',
];

function refuseSecret({ refuse }: Context, limit: string, expected: string): Refused {
  return refuse(expected, undefined, { code: 'secret', limit, decisive: true });
}

function refuseMask(context: Context): Refused {
  return refuseSecret(context, 'mask', `the secret itself, got its mask ${MASK}`);
}

/** Checks a plain value with the wrapped field, and hides it. */
function hide(
  { inner, lock, sealer }: Parts,
  context: Context,
  plain: unknown,
  fromJson?: boolean,
): Sealed | Refused {
  if (plain === MASK) return refuseMask(context);
  const result = context.through(inner, plain, fromJson);
  if (result.refused) return result.refused;
  const { value, json } = result;
  // There is nothing to hide in no value.
  if (value == null) return value as never;
  if (json === MASK) return refuseMask(context);
  if (sealer && !isJson(json)) {
    return context.refuse('a value that JSON can hold, for the envelope', undefined, {
      limit: 'json',
    });
  }
  return seal({ value: detach(value), json, attribute: context.attribute, lock, keepers: [] });
}

/** Takes over a secret that was read elsewhere, as far as its `authorize` agrees. */
function adopt(parts: Parts, context: Context, given: Secret): Sealed | Refused {
  const { content, refusing } = examine(given);
  // The same field has the same rules, cipher and `authorize`, and learns nothing from the value.
  if (content.lock === parts.lock) {
    return seal({
      ...content,
      attribute: context.attribute || content.attribute,
      keepers: refusing,
    });
  }
  if (refusing.length)
    return refuseSecret(context, 'authorize', 'a secret that is authorized to be revealed');
  return hide(parts, context, detach(content.value), false);
}

function open(parts: Parts, context: Context, envelope: string): Sealed | Refused {
  if (!parts.sealer)
    return refuseSecret(context, 'cipher', 'a plain value, got an envelope but no cipher for it');
  const opened = parts.sealer.open(envelope, context.attribute);
  if ('expected' in opened) return refuseSecret(context, 'envelope', opened.expected);
  return hide(parts, context, JSON.parse(opened.text), true);
}

/** The field that `inner` is; nothing for a model class or a Standard Schema. */
function ownField(inner: FieldLike): Field | undefined {
  if ('~standard' in Object(inner)) return undefined;
  if ('sensitive' in Object(inner)) return inner as Field;
  throw new TypeError(
    'secret: expected a field such as string(), a model class or a Standard Schema',
  );
}

function checkDeclaration(inner: FieldLike, { cipher, authorize, takes }: Options): void {
  if (takes) throw new TypeError('secret: give takes and convert to the field inside it');
  if (authorize !== undefined && typeof authorize !== 'function') {
    throw new TypeError('secret: option authorize: expected a function');
  }
  // A container knows this of a model class too.
  if (tuple([inner]).sensitive)
    throw new TypeError('secret: the field is or holds a secret already');
  if (cipher && ownField(inner)?.kind === 'instanceOf') {
    throw new TypeError('secret: a cipher needs a JSON form, and instanceOf has none');
  }
}

/** The options, with `convert` shown plain values alone and the result of `fallback` hidden. */
function guardOptions(options: Options): Options {
  const { convert, fallback, authorize } = options;
  const guarded = { ...options };
  if (typeof convert === 'function') {
    guarded.convert = (input) =>
      input instanceof Secret || input === MASK || resemblesEnvelope(input)
        ? input
        : convert(input);
  }
  if (typeof fallback === 'function') {
    // No rule has seen a fallback. With a lock of its own, it is checked if it is ever assigned.
    const lock: Lock = { authorize };
    guarded.fallback = (instance) => {
      const value = fallback(instance);
      return value == null ? value : hideFallback(value, lock, instance as object);
    };
  }
  return guarded;
}

/** The `null` and `undefined` that a wrapped field lets pass. A schema's `undefined` does not. */
type Blank<Inner, Type> = Extract<
  Type,
  Inner extends { readonly '~field': unknown } ? null | undefined : null
>;

type Hidden<Inner> = Secret<NonNullable<ValueOf<Inner>>>;
type Takes<Inner> = NonNullable<InputOf<Inner>> | Hidden<Inner>;

/**
 * A field whose value is checked by `inner` and then shown nowhere. It reads as a `Secret`.
 *
 * @example
 * class Account extends a.model({ token: secret(a.string({ minLength: 20 }), { cipher }) }) {}
 * const account = new Account({ token: 'correct horse battery staple' });
 * account.token.reveal(); // 'correct horse battery staple'
 */
export function secret<Inner extends FieldLike, Self = unknown, const Given = unknown>(
  inner: Inner,
  options?: Exact<
    Given,
    Omit<FieldOptions<Hidden<Inner>, Takes<Inner>, Self>, 'fallback'> &
      SecretOptions<Self> & { fallback?(instance: Self): ValueOf<Inner> | Hidden<Inner> }
  >,
): FieldWith<
  Hidden<Inner> | Blank<Inner, ValueOf<Inner>>,
  Takes<Inner> | Blank<Inner, InputOf<Inner>>,
  string | Blank<Inner, ValueOf<Inner>>,
  Given,
  Self
> {
  const inherited = INHERITED.map((name) => [name, ownField(inner)?.options[name]]);
  const given: Options = { ...Object.fromEntries(inherited), ...(options as Options) };
  checkDeclaration(inner, given);
  const sealer = given.cipher === undefined ? undefined : sealerOf(given.cipher);
  const parts: Parts = { inner, sealer, lock: { authorize: given.authorize } };

  const factory = defineField<Secret, unknown, string, SecretOptions, Sealed>({
    kind: 'secret',
    options: ['cipher', 'authorize'],
    wraps: inner,
    sensitive: true,
    sql: 'text',
    parse(input, context) {
      if (input instanceof Secret) return adopt(parts, context, input);
      return context.json && resemblesEnvelope(input)
        ? open(parts, context, input)
        : hide(parts, context, input);
    },
    read: (sealed, { instance }) => new Secret(sealed, instance),
    toJson: (sealed, { attribute }) =>
      sealer?.seal(JSON.stringify(contentOf(sealed).json), attribute) ?? MASK,
    identity: (sealed) => sealed.fingerprint,
    jsonSchema({ io, schemaOf }) {
      if (io === 'output')
        return { type: 'string', ...(sealer ? { pattern: ENVELOPE_PATTERN } : { const: MASK }) };
      const { default: _hidden, ...rules } = schemaOf(inner);
      const isText = [rules.type].flat().includes('string');
      return { ...(isText && { format: 'password' }), ...rules, writeOnly: true };
    },
  });
  // The hooks work on any value; the signature ties the types to `inner`.
  return factory(guardOptions(given) as never) as never;
}
