import 'reflect-metadata';
import { plainToInstance, Type } from 'class-transformer';
import * as c from 'class-validator';

const KINDS = {
  string: ({ pattern, minLength, maxLength }, each) => [
    pattern ? c.Matches(pattern, each) : c.Length(minLength, maxLength, each),
  ],
  number: ({ min, max }, each) => [c.IsNumber({}, each), c.Min(min, each), c.Max(max, each)],
  integer: ({ min, max }, each) => [c.IsInt(each), c.Min(min, each), c.Max(max, each)],
  boolean: (_, each) => [c.IsBoolean(each)],
  oneOf: ({ values }, each) => [c.IsIn(values, each)],
  list: ({ item }) => [c.IsArray(), ...KINDS[item.kind](item, { each: true })],
  model: ({ model }, each) => [c.ValidateNested(each), Type(() => model)],
};

export function declare(shape) {
  class Model {}
  for (const [name, rule] of Object.entries(shape)) {
    for (const decorate of KINDS[rule.kind](rule)) decorate(Model.prototype, name);
    if (rule.optional) c.IsOptional()(Model.prototype, name);
  }
  return Model;
}

export function parse(model, data) {
  const instance = plainToInstance(model, data);
  const errors = c.validateSync(instance);
  if (errors.length) throw new Error(errors.join(''));
  return instance;
}
