import * as a from 'attrium';
import { typeOf } from './expect.js';

export declare enum Colour {
  Red = 'red',
  Blue = 'blue',
}

export declare enum Level {
  Low = 0,
  High = 1,
}

export class Item extends a.model({
  price: a.decimal({ precision: 10, scale: 2, min: 0, max: '99.99', default: 0 }),
  hash: a.bytes({ maxLength: 32 }),
  colour: a.oneOf(Colour, { default: Colour.Red }),
  level: a.oneOf(Level),
  size: a.oneOf({ small: 's', large: 'l' }),
}) {}

const item = new Item({ price: 1.5, hash: new Uint8Array(2), level: Level.Low, size: 's' });
typeOf(item.price).is<string>();
typeOf(item.hash).is<Uint8Array<ArrayBuffer>>();
typeOf(item.toJSON().hash).is<string>();
typeOf(item.colour).is<Colour.Red | Colour.Blue>();
typeOf(item.level).is<Level.Low | Level.High>();
typeOf(item.size).is<'s' | 'l'>();
// @ts-expect-error: base64 is for JSON
new Item({ hash: 'AQ==', level: Level.Low, size: 's' });
