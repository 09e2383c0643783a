// Run by Jest, from jest.test.ts, with the dependencies of these two add-ons transformed.
const a = require('attrium');
const { aesGcm, secret } = require('attrium/secret');
const { plainDate } = require('attrium/temporal');

test('a secret and a date survive JSON', () => {
  const cipher = aesGcm({ keys: { first: new Uint8Array(32).fill(7) }, current: 'first' });
  const Shop = a.model({ founded: plainDate(), code: secret(a.string(), { cipher }) });
  const saved = JSON.stringify(new Shop({ founded: '1999-04-01', code: 'open sesame' }));
  const shop = Shop.parseJson(saved);
  expect([shop.founded.year, shop.code.reveal()]).toEqual([1999, 'open sesame']);
});
