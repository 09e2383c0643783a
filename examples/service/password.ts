import { randomBytes, scrypt } from 'node:crypto';

/** 16 MiB of memory for each hash. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

/** Gives `scrypt$N$r$p$salt$key`. The cost is stored too, so that it can be raised later. */
export function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64');
  return new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, 32, COST, (error, key) => {
      if (error) reject(error);
      else resolve(['scrypt', COST.N, COST.r, COST.p, salt, key.toString('base64')].join('$'));
    });
  });
}
