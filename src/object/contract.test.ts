import * as a from 'attrium';
import { expect, test, vi } from 'vitest';

class Account {
  balance = 10;
  declare withdraw: (amount: number) => number;
}

const withdraw = a.contract(
  function (this: Account, amount: number) {
    this.balance -= amount;
    return this.balance;
  },
  {
    pre(amount) {
      return amount <= this.balance;
    },
    post: (left, amount) => left + amount === 10,
  },
);
a.define(Account, { withdraw, debit: withdraw });

test('a failed precondition keeps the method from running', () => {
  const account = new Account();
  expect(() => account.withdraw(11)).toThrow(/^Account\.withdraw: precondition failed: .*balance/);
  expect(() => Reflect.get(account, 'debit').call(account, 11)).toThrow(/^Account\.debit: /);
  expect(account.balance).toBe(10);
});

test('the postcondition gets the result and the arguments', () => {
  const account = new Account();
  expect(account.withdraw(4)).toBe(6);
  expect(() => account.withdraw(1)).toThrow(expect.objectContaining({ condition: 'post' }));
});

test('a plain function keeps its name and length', () => {
  const root = a.contract(Math.sqrt, { pre: (x) => x >= 0 });
  expect([root(9), root.name, root.length]).toEqual([3, 'sqrt', 1]);
  expect(() => root(-1)).toThrow(a.ContractError);
  expect(() => root(-1)).toThrow(/^sqrt: /);
});

test('an async method rejects, and is judged by what it resolves to', async () => {
  const half = a.contract(async (x: number) => x / 2, {
    pre: (x) => x > 0,
    post: Number.isInteger,
  });
  await expect(half(4)).resolves.toBe(2);
  await expect(half(0)).rejects.toMatchObject({ name: 'ContractError', condition: 'pre' });
  await expect(half(3)).rejects.toMatchObject({ name: 'ContractError', condition: 'post' });
});

test('async conditions are waited for', async () => {
  const body = vi.fn((x: number) => Promise.resolve(x));
  const checked = a.contract(body, { pre: async (x) => x > 0, post: async (x) => x < 5 });
  await expect(checked(0)).rejects.toThrow('precondition');
  expect(body).not.toHaveBeenCalled();
  await expect(checked(5)).rejects.toThrow('postcondition');
  await expect(checked(1)).resolves.toBe(1);
});

test("the method's own error passes through unjudged", () => {
  const post = vi.fn(() => true);
  expect(() => a.contract(JSON.parse, { post })('{')).toThrow(SyntaxError);
  expect(post).not.toHaveBeenCalled();
});

test('refuses bad arguments', () => {
  expect(() => a.contract(1 as never, {})).toThrow('contract: expected a function, got 1');
  expect(() => a.contract(() => 1, { before() {} } as never)).toThrow('unknown option "before"');
});

test('a condition may give its reason', () => {
  const root = a.contract(Math.sqrt, { pre: (x) => x >= 0 || 'must not be negative' });
  expect(root(4)).toBe(2);
  expect(() => root(-1)).toThrow('precondition failed: must not be negative');
});
