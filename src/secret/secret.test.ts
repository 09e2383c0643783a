import assert from 'node:assert/strict';
import { format, inspect } from 'node:util';
import * as a from 'attrium';
import { aesGcm, Secret, secret } from 'attrium/secret';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';
import { INSTANCE_BRAND } from '../base/protocol.js';

const PLAIN = 'correct-horse';
const cipher = aesGcm({ keys: { k1: new Uint8Array(32).fill(1) }, current: 'k1' });
const everything = (value: unknown) =>
  inspect(value, { showHidden: true, depth: null, customInspect: false, getters: true });

class Login extends a.model({ password: secret(a.string({ minLength: 8 })) }) {}

describe('hiding', () => {
  test('only reveal gives the value', () => {
    const login = new Login({ password: PLAIN });
    const { password } = login;
    expect(password).toBeInstanceOf(Secret);
    expect(password.reveal()).toBe(PLAIN);
    expect([`${password}`, format('%s', password), inspect(password)]).toEqual(
      Array(3).fill('[secret]'),
    );
    expect(JSON.stringify([login, password, a.snapshot(login)])).toBe(
      '[{"password":"[secret]"},"[secret]",{"password":"[secret]"}]',
    );
    expect(inspect(login)).toBe('Login { password: [secret] }');
    expect(everything([login, password, { ...password }, structuredClone(password)])).not.toContain(
      PLAIN,
    );
  });

  test('deep equality tells secrets apart', () => {
    const [one, same, other] = [PLAIN, PLAIN, 'another-one'].map(
      (password) => new Login({ password }),
    );
    for (const view of [(login) => login, (login) => login.password, a.snapshot]) {
      expect(view(one)).toEqual(view(same));
      expect(view(one)).not.toEqual(view(other));
      assert.deepStrictEqual(view(one), view(same));
      assert.notDeepStrictEqual(view(one), view(other));
    }
    expect([a.equals(one, same), a.equals(one, other)]).toEqual([true, false]);
  });

  test('equality ignores the order of keys, and goes by identity for instances', () => {
    const Box = a.model({ value: secret(a.unknown()) });
    const same = (x, y) => a.equals(new Box({ value: x }), new Box({ value: y }));
    const url = new URL('https://example.com');
    expect([same({ x: 1, y: 2 }, { y: 2, x: 1 }), same(url, url)]).toEqual([true, true]);
    expect([same(1, '1'), same(1, 1n), same(url, new URL(url))]).toEqual([false, false, false]);
  });

  test('the stored form and the Secret are frozen', () => {
    const login = new Login({ password: PLAIN });
    const stored = Object.getOwnPropertySymbols(login)
      .filter((slot) => slot !== INSTANCE_BRAND)
      .map((slot) => login[slot]);
    expect(stored).toHaveLength(1);
    expect([...stored, login.password].every(Object.isFrozen)).toBe(true);
  });

  test('watchers and logs get masks', () => {
    const heard = [];
    const Logged = a.model({
      password: a.logged(secret(a.string()), (entry) => heard.push(entry)),
      old: a.list(secret(a.string()), { default: [] }),
    });
    const login = new Logged({ password: `${PLAIN}0` });
    a.watch(login, (changes) => heard.push(...changes));
    login.password = `${PLAIN}1`;
    login.old.push(`${PLAIN}2`);
    expect(heard.map((one) => `${one.to ?? one.value}`)).toEqual(Array(3).fill('[secret]'));
    expect(everything(heard)).not.toContain(PLAIN);
  });

  test('help shows the rules and the doc; nothing shows a default', () => {
    const Config = a.model({
      one: secret(a.string({ minLength: 8, default: PLAIN, doc: 'The first' }), { cipher }),
      more: a.list(secret(a.string()), { default: [PLAIN] }),
    });
    expect(a.help(Config)).toContain(
      'one: secret (string, at least 8 characters), default, cipher\n    The first',
    );
    expect(everything([a.help(Config), a.attributesOf(Config)])).not.toContain(PLAIN);
    expect(new Config().more[0].reveal()).toBe(PLAIN);
  });

  test('JSON Schema has no default for a model with a secret, behind a ref either', () => {
    const logins = a.list(
      a.ref(() => Login),
      { default: [{ password: PLAIN }] },
    );
    expect(a.toJsonSchema(logins)).not.toHaveProperty('default');
  });

  test('what reveal gives is a copy, and so is what was given', () => {
    class Key extends a.model({ id: a.string() }) {}
    const Vault = a.model({ codes: secret(a.list(a.datetime())), key: secret(Key) });
    const key = new Key({ id: 'first' });
    const vault = new Vault({ codes: [new Date(0)], key });
    vault.codes.reveal().push(new Date(1));
    vault.codes.reveal()[0].setTime(2);
    vault.key.reveal().id = 'second';
    key.id = 'third';
    expect(vault.codes.reveal()).toEqual([new Date(0)]);
    expect(vault.key.reveal()).toEqual(new Key({ id: 'first' }));
  });
});

describe('issues', () => {
  const schema = {
    '~standard': {
      version: 1,
      vendor: 'x',
      validate: (value) => ({ issues: [{ message: value }] }),
    },
  };
  const convert = (input) => {
    throw new Error(`bad ${input}`);
  };

  test.each([
    ['a rule', secret(a.string({ maxLength: 3 })), PLAIN],
    ['a type', secret(a.number()), PLAIN],
    ['a check', secret(a.string({ check: () => false })), PLAIN],
    ['a check that quotes', secret(a.string({ check: (value) => `${value} is weak` })), PLAIN],
    ['an outer check', secret(a.string(), { check: () => false }), PLAIN],
    ['convert', secret(a.string({ convert })), PLAIN],
    ['an outer convert', secret(a.string(), { convert }), PLAIN],
    ['a schema', secret(schema), PLAIN],
    ['a key', secret(a.dict(a.number())), { [PLAIN]: PLAIN }],
    ['a repeat', secret(a.list(a.string(), { unique: true })), [PLAIN, PLAIN]],
    ['an item', a.list(secret(a.uuid())), [PLAIN]],
    ['no list', a.list(secret(a.uuid())), PLAIN],
    ['an entry', a.dict(secret(a.uuid())), { key: PLAIN }],
    ['a union', a.union([a.email(), secret(a.number())]), PLAIN],
    ['a nested model', a.model({ pin: secret(a.integer()) }), { pin: PLAIN }],
  ])('show no value: %s', (_, value, input) => {
    const Box = a.model({ value });
    for (const run of [
      () => new Box({ value: input }),
      () => Box.parse({ value: input }),
      () => Box.parseText({ value: input }),
    ]) {
      const { message, issues } = errorOf(run);
      expect(everything([message, issues])).not.toContain(PLAIN);
    }
  });

  test('say which rule was broken, and the old value stays', () => {
    const login = new Login({ password: PLAIN });
    expect(errorOf(() => (login.password = 'short')).message).toBe(
      'Login.password: expected at least 8 characters',
    );
    expect(login.password.reveal()).toBe(PLAIN);
  });

  test('keep the message of a check that does not quote', () => {
    const Box = a.model({ value: secret(a.string({ check: () => 'is too common' })) });
    expect(() => new Box({ value: PLAIN })).toThrow('value: is too common');
  });
});

describe('masks and envelopes as input', () => {
  const Sealed = a.model({ token: secret(a.string({ trim: true }), { cipher }) });

  test('the mask never becomes the value', () => {
    const sealed = new Sealed({ token: PLAIN });
    expect(issuesOf(() => (sealed.token = `${sealed.token}`))).toEqual(['token secret']);
    expect(issuesOf(() => Sealed.parseText({ token: ' [secret] ' }))).toEqual(['token secret']);
    const Either = a.model({ token: a.union([secret(a.uuid()), a.string()]) });
    expect(issuesOf(() => Either.parse({ token: '[secret]' }))).toEqual(['token secret']);
  });

  test('parse takes a plain value too', () => {
    expect(Sealed.parse({ token: PLAIN }).token.reveal()).toBe(PLAIN);
  });

  test('an envelope that is assigned is plain text, and survives a round trip as that', () => {
    const { token } = new Sealed({ token: PLAIN }).toJSON();
    expect(Sealed.parse(new Sealed({ token }).toJSON()).token.reveal()).toBe(token);
  });

  test('what an envelope holds is checked by the wrapped field', () => {
    const Strict = a.model({ token: secret(a.uuid(), { cipher }) });
    expect(issuesOf(() => Strict.parse(new Sealed({ token: PLAIN }).toJSON()))).toEqual([
      'token format',
    ]);
  });

  test('values of every shape and place come back', () => {
    class Card extends a.model({ number: a.string({ path: 'no' }), until: a.datetime() }) {}
    class Inner extends a.model({ pin: secret(a.integer(), { cipher }) }) {}
    const text = secret(a.string(), { cipher });
    const Vault = a.model({
      big: secret(a.bigint(), { cipher, path: 'deep.big' }),
      card: secret(Card, { cipher }),
      codes: a.list(text),
      named: a.dict(text),
      pair: a.tuple([a.string(), text]),
      either: a.union([a.number(), text]),
      inners: a.list(Inner),
    });
    const vault = new Vault({
      big: 2n ** 70n,
      card: { number: PLAIN, until: new Date(0) },
      codes: [PLAIN],
      named: { x: PLAIN },
      pair: ['x', PLAIN],
      either: PLAIN,
      inners: [{ pin: 1234 }],
    });
    vault.codes.push('pushed');
    const saved = JSON.stringify(vault);
    expect(saved).not.toContain(PLAIN);
    const back = Vault.parseJson(saved);
    expect(a.equals(back, vault)).toBe(true);
    expect([back.big.reveal(), back.codes[1].reveal()]).toEqual([2n ** 70n, 'pushed']);
    expect(Inner.parse(vault.toJSON().inners[0]).pin.reveal()).toBe(1234);
  });

  test('items are sealed for their container, though their field serves an attribute too', () => {
    const text = secret(a.string(), { cipher });
    const Shared = a.model({ before: a.list(text), token: text });
    const Later = Shared.extend({ after: a.list(text) });
    const saved = new Later({ before: ['b'], token: 't', after: ['a'] }).toJSON();
    const own = () => a.list(secret(a.string(), { cipher }));
    const { before, after } = a.model({ before: own(), after: own() }).parse(saved);
    expect([before[0].reveal(), after[0].reveal()]).toEqual(['b', 'a']);
    expect(issuesOf(() => Later.parse({ ...saved, token: saved.before[0] }))).toEqual([
      'token secret',
    ]);
  });

  test('a value that an envelope would lose is refused', () => {
    const Box = a.model({ value: secret(a.unknown(), { cipher }) });
    expect(() => new Box({ value: { at: new Date(0) } })).toThrow(/a value that JSON can hold/);
  });

  test('text goes through the wrapped field', () => {
    const Env = a.model({
      pin: secret(a.integer(), { cipher }),
      spare: secret(a.integer({ optional: true })),
    });
    const env = Env.parseText({ pin: ' 1234 ', spare: ' ' });
    expect([env.pin.reveal(), env.spare]).toEqual([1234, undefined]);
    expect(Env.parseText(env.toJSON()).pin.reveal()).toBe(1234);
  });
});

describe('authorize', () => {
  const authorize = (user) => user.open;
  class User extends a.model({
    open: a.boolean(),
    token: secret(a.string(), { authorize }),
    codes: a.list(secret(a.string(), { authorize }), { default: ['a', 'b'] }),
  }) {}
  const locked = () => new User({ open: false, token: PLAIN });

  test('is asked at each reveal, with the instance', () => {
    const user = locked();
    const { token } = user;
    expect(() => token.reveal()).toThrow(a.AttributeError);
    expect(() => token.reveal()).toThrow(
      'User.token is a secret, and revealing it is not authorized',
    );
    expect(() => user.codes[0].reveal()).toThrow('User.codes');
    expect(() => a.snapshot(user).token.reveal()).toThrow(/not authorized/);
    user.open = true;
    expect([token.reveal(), user.codes[0].reveal()]).toEqual([PLAIN, 'a']);
  });

  test('a copy answers for itself', () => {
    const user = new User({ open: true, token: PLAIN });
    const twin = a.copy(user, { open: false });
    expect(() => twin.token.reveal()).toThrow(/not authorized/);
    expect(() => twin.codes[0].reveal()).toThrow(/not authorized/);
  });

  test('only true opens, and a promise is an error', () => {
    const read = (answer) =>
      new (a.model({ pin: secret(a.integer(), { authorize: () => answer }) }))({ pin: 1 }).pin;
    expect(() => read('no').reveal()).toThrow(/not authorized/);
    expect(() => read(Promise.resolve(false)).reveal()).toThrow(/cannot be async/);
  });

  test('a locked secret cannot move to another field, whose rules never see it', () => {
    const check = vi.fn(() => true);
    const Open = a.model({ token: secret(a.string({ check })) });
    expect(issuesOf(() => new Open({ token: locked().token }))).toEqual(['token secret']);
    expect(check).not.toHaveBeenCalled();
  });

  test('a locked secret stays locked in another instance, and in the next', () => {
    const source = locked();
    const second = new User({ open: true, token: source.token });
    const third = a.copy(new User({ open: true, token: 'own' }), { token: second.token });
    expect(() => second.token.reveal()).toThrow(/not authorized/);
    expect(() => third.token.reveal()).toThrow(/not authorized/);
    source.open = true;
    expect(third.token.reveal()).toBe(PLAIN);
  });

  test('an authorized secret moves freely, under the rules of its new field', () => {
    const source = new User({ open: true, token: PLAIN });
    const second = new User({ open: true, token: source.token });
    const login = new Login({ password: source.token });
    expect(issuesOf(() => (login.password = source.codes[0]))).toEqual(['password minLength']);
    source.open = false;
    expect([second.token.reveal(), login.password.reveal()]).toEqual([PLAIN, PLAIN]);
  });

  test('locked secrets can be put back and rearranged', () => {
    const user = locked();
    a.assign(user, a.snapshot(user));
    user.codes = [...user.codes, 'c'];
    user.codes.reverse();
    user.open = true;
    expect(user.codes.map((code) => code.reveal())).toEqual(['c', 'b', 'a']);
  });

  test('before there is an instance nothing is revealed', () => {
    const check = (value) => value.reveal() !== '';
    const Early = a.model({ token: secret(a.string(), { authorize: () => true, check }) });
    expect(() => new Early({ token: PLAIN })).toThrow(/no instance to authorize yet/);
  });
});

describe.each([
  ['masked', undefined],
  ['sealed', cipher],
])('comparing %s secrets', (_, cipher) => {
  const text = secret(a.string(), { cipher });
  const Key = a.model({ text });
  const shapes = [
    ['a secret', text, (value) => value],
    ['a list', a.list(text), (value) => [value]],
    ['a dict', a.dict(text), (value) => ({ key: value })],
    ['a tuple', a.tuple([text]), (value) => [value]],
    ['a model', Key, (value) => ({ text: value })],
    ['a ref', a.ref(() => Key), (value) => ({ text: value })],
    ['a list of refs', a.list(a.ref(() => Key)), (value) => [{ text: value }]],
  ];

  test.each(shapes)('once takes the same value again, and no other: %s', (_, field, wrap) => {
    const box = new (a.model({ value: a.union([a.number(), field], { once: true }) }))({
      value: wrap('one'),
    });
    box.value = wrap('one');
    expect(issuesOf(() => (box.value = wrap('two')))).toEqual(['value once']);
  });

  test.each(shapes)('unique refuses a repeat, and nothing else: %s', (_, field, wrap) => {
    const box = new (a.model({ all: a.list(field, { unique: true }) }))({
      all: [wrap(PLAIN), wrap('two')],
    });
    box.all.push(wrap('three'));
    const { issues } = errorOf(() => box.all.push(wrap(PLAIN)));
    expect(issues).toMatchObject([{ path: ['all', 3], code: 'unique' }]);
    expect(everything(issues)).not.toContain(PLAIN);
  });
});

describe('options', () => {
  test('a fallback that is assigned is checked, and gets its JSON form', () => {
    const Box = a.model({
      short: secret(a.string({ minLength: 8 }), { fallback: () => 'x' }),
      big: secret(a.bigint(), { cipher, fallback: () => 5n }),
    });
    const box = new Box();
    expect(issuesOf(() => a.assign(box, { short: box.short }))).toEqual(['short minLength']);
    a.assign(box, { big: box.big });
    expect(Box.parse(box.toJSON()).big.reveal()).toBe(5n);
  });

  test('a fallback to another secret needs the leave of both fields', () => {
    const Box = a.model({
      leave: a.list(a.string()),
      main: secret(a.string(), { authorize: ({ leave }) => leave.includes('main') }),
      spare: secret(a.string(), {
        authorize: ({ leave }) => leave.includes('spare'),
        fallback: ({ main }) => main,
      }),
    });
    const reveal = (...leave) => new Box({ leave, main: PLAIN }).spare.reveal();
    expect(() => reveal('main')).toThrow(/not authorized/);
    expect(() => reveal('spare')).toThrow(/not authorized/);
    expect(reveal('main', 'spare')).toBe(PLAIN);
  });

  test.each([
    ['the wrapped field', (options) => secret(a.string(options))],
    ['the secret', (options) => secret(a.string(), options)],
  ])('work on %s', (_, make) => {
    const Box = a.model({
      optional: make({ optional: true }),
      nullable: make({ nullable: true, path: 'at.nullable' }),
      given: make({ default: PLAIN }),
      spare: make({ fallback: () => PLAIN }),
      fixed: make({ once: true, convert: (input) => input.toLowerCase() }),
    });
    const box = new Box({ nullable: null, fixed: 'ABC' });
    expect(box.toJSON()).toEqual({ at: { nullable: null }, given: '[secret]', fixed: '[secret]' });
    expect([box.optional, box.nullable]).toEqual([undefined, null]);
    expect([box.given, box.spare, box.fixed].map((one) => one.reveal())).toEqual([
      PLAIN,
      PLAIN,
      'abc',
    ]);
    expect(everything(a.snapshot(box))).not.toContain(PLAIN);
    box.fixed = 'abc';
    expect(issuesOf(() => (box.fixed = 'other'))).toEqual(['fixed once']);
  });

  test('convert does not touch an envelope', () => {
    const convert = (input) => input.toLowerCase();
    const Box = a.model({ value: secret(a.string(), { cipher, convert }) });
    expect(Box.parse(new Box({ value: 'ABC' }).toJSON()).value.reveal()).toBe('abc');
  });

  test('a secret works on a plain class', () => {
    class Plain {}
    a.define(Plain, { pin: secret(a.integer(), { authorize: (self) => self instanceof Plain }) });
    expect(Object.assign(new Plain(), { pin: 1234 }).pin.reveal()).toBe(1234);
  });

  test.each([
    [() => secret(PLAIN), /^secret: expected a field/],
    [() => secret(a.string(), { cipher: PLAIN }), /cipher: expected the result of aesGcm\(\)$/],
    [() => secret(a.string(), { authorize: true }), /authorize: expected a function/],
    [() => secret(a.string(), { ciper: cipher }), /unknown option "ciper"/],
    [() => secret(a.uuid(), { default: PLAIN }), /the default is refused: [^"]*$/],
    [() => secret(secret(a.string())), /a secret already/],
    [() => secret(Login), /a secret already/],
    [() => secret(a.instanceOf(Uint8Array), { cipher }), /needs a JSON form/],
    [() => secret(a.string(), { cipher: { seal: btoa, open: atob } }), /the result of aesGcm/],
    [() => a.list(secret(a.string()), { default: PLAIN }), /refused: expected an array$/],
    [() => new Secret(PLAIN), /assign the plain value/],
  ])('a bad declaration is refused (%#)', (declare, message) => {
    expect(declare).toThrow(message);
  });
});
