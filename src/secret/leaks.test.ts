import { inspect } from 'node:util';
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const PLAIN = 'correct-horse';
const shown = (value: unknown) => inspect(value, { showHidden: true, depth: null });

class Login extends a.model(
  { method: a.oneOf(['password']), age: a.integer({ min: 0 }), password: secret(a.string()) },
  { invariants: { 'is of age': (login) => login.age >= 18 } },
) {}
const values = { method: 'password', age: 30, password: PLAIN };

test('a secret beside a field or an invariant that fails is in no error', () => {
  for (const age of [-1, 17]) {
    const errors = [
      errorOf(() => Login.parse({ ...values, age })),
      errorOf(() => a.assign(new Login(values), { age, password: PLAIN })),
    ];
    expect(shown(errors)).not.toContain(PLAIN);
  }
  expect(shown(errorOf(() => Login.parseJson(`{"password":${PLAIN}}`)))).not.toContain('correct');
});

test('a secret in a union is in no error', () => {
  const Guest = a.model({ method: a.oneOf(['guest']) });
  const Session = a.model({
    tagged: a.union([Login, Guest]),
    untagged: a.union([Login, a.dict(a.number())]),
    bare: a.union([a.string({ maxLength: 3 }), secret(a.uuid())]),
  });
  const login = { ...values, age: -1 };
  const error = errorOf(() => Session.parse({ tagged: login, untagged: login, bare: PLAIN }));
  expect(error.issues).toHaveLength(3);
  expect(shown(error)).not.toContain(PLAIN);
});

test('a secret is in no log or event', () => {
  const heard = [];
  const Session = a.model({
    login: a.logged(
      a.ref(() => Login),
      (entry) => heard.push(entry),
    ),
  });
  const session = new Session({ login: values });
  a.watch(session, (changes) => heard.push(changes));
  session.login = values;
  session.login.password = `${PLAIN}!`;
  expect(heard).toHaveLength(4);
  expect(shown(heard) + JSON.stringify(heard)).not.toContain(PLAIN);
});

test('JSON with a masked secret is refused when it is parsed again', () => {
  const saved = JSON.stringify(new Login(values));
  expect(issuesOf(() => Login.parseJson(saved))).toEqual(['password secret']);
  expect(errorOf(() => new Login(JSON.parse(saved))).message).toBe(
    'Login.password: expected the secret itself, got its mask [secret]',
  );
});

test('text in place of a model with a secret is not repeated', () => {
  const Login = a.model({ token: secret(a.string()) });
  for (const { error } of [
    Login.safeParse('{"token":"hunter2"}'),
    a.model({ login: Login }).safeParse({ login: 'hunter2' }),
  ]) {
    expect(JSON.stringify([error.message, error.issues])).not.toContain('hunter2');
  }
  expect(() => a.model({ token: a.ref(() => secret(a.string())) }).parse({ token: 'x' })).toThrow(
    /declare a secret directly/,
  );
});

test('a message inside a secret stands unless it quotes a piece of the value', () => {
  const Card = a.model(
    { number: a.string(), year: a.integer() },
    {
      invariants: {
        current: ({ year }) => year > 2000 || 'has expired',
        known: ({ number }) => number[0] === '4' || `no card ends in ${number.slice(-4)}`,
      },
    },
  );
  const Wallet = a.model({ card: secret(Card) });
  const { issues } = errorOf(() => new Wallet({ card: { number: '55006789', year: 1999 } }));
  expect(issues.map(({ message }) => message)).toEqual(['has expired', 'expected "known" to hold']);
});

test('a later option takes what was not meant for the secret', () => {
  const token = secret(a.string({ minLength: 20 }));
  const Box = a.model({ value: a.union([token, Login, a.oneOf(['none']), a.json()]) });
  for (const value of ['none', 5, [1], { method: 'link', to: 'home' }]) {
    expect(new Box({ value }).toJSON()).toEqual({ value });
  }
  expect(issuesOf(() => new Box({ value: PLAIN }))).toEqual(['value minLength']);
  const Outer = a.model({ value: a.union([a.model({ login: Login }), a.json()]) });
  const unparsed = { value: { login: JSON.stringify(values) } };
  expect(issuesOf(() => new Outer(unparsed))).toEqual(['value.login type']);
  expect(issuesOf(() => new Box({ value: { ...values, age: -1 } }))).toEqual(['value.age min']);
  expect(issuesOf(() => new Box({ value: { ...values, method: 'pasword' } }))).toHaveLength(1);
});

test('text in place of a recursive model without a secret is still quoted', () => {
  const Tree = a.model({ children: a.list(a.ref(() => Tree)) });
  expect(() => Tree.parse({ children: 'none' })).toThrow('got "none"');
  expect(() => Tree.parse('none')).toThrow('got "none"');
});

test.each([
  ['alone', a.bytes(), (data) => data, (value) => value],
  ['in a list', a.list(a.bytes()), (data) => [data], (value) => value[0]],
  ['in a dict', a.dict(a.list(a.bytes())), (data) => ({ k: [data] }), (value) => value.k[0]],
  ['in a model', a.model({ k: a.bytes() }), (data) => ({ k: data }), (value) => value.k],
  ['as a Buffer', a.instanceOf(Buffer), (data) => data, (value) => value],
])('bytes %s are revealed as a copy', (_name, field, wrap, find) => {
  const given = Buffer.from([1, 2]);
  const safe = new (a.model({ x: secret(field) }))({ x: wrap(given) });
  const other = a.copy(safe);
  find(safe.x.reveal()).fill(0);
  given.fill(9);
  for (const one of [safe, other]) expect([...find(one.x.reveal())]).toEqual([1, 2]);
});
