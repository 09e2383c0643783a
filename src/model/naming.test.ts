import * as a from 'attrium';
import { describe, expect, expectTypeOf, it } from 'vitest';

class Address extends a.model({ zipCode: a.string() }) {}
class User extends a.model(
  {
    userID: a.integer(),
    firstName: a.string({ minLength: 1 }),
    homeAddress: Address,
    nickName: a.string({ optional: true }),
    lastName: a.string({ path: 'surName' }),
  },
  { naming: 'snake_case', unknown: 'reject' },
) {}
const json = { user_id: 1, first_name: 'A', home_address: { zipCode: '1' }, surName: 'B' };

describe('naming', () => {
  it('gives the keys of JSON, but for a path and a nested model', () => {
    const user = User.parse(json);
    expect(user.firstName).toBe('A');
    expect(user.toJSON()).toEqual(json);
    expectTypeOf(user.homeAddress).toEqualTypeOf<Address>();
    expectTypeOf(user.toJSON()).toEqualTypeOf<{
      user_id: number;
      first_name: string;
      home_address: { zipCode: string };
      nick_name?: string;
      surName: string;
    }>();
    const values = { userID: 1, firstName: 'A', homeAddress: { zipCode: '1' }, lastName: 'B' };
    expect(new User(values)).toEqual(user);
  });

  it('holds for issues and JSON Schema', () => {
    const { error } = User.safeParse({ ...json, first_name: '', firstName: 'A' });
    expect(error?.issues.map(({ path, code }) => [path, code])).toEqual([
      [['first_name'], 'minLength'],
      [['firstName'], 'unknown'],
    ]);
    expect(a.toJsonSchema(User).required).toEqual(Object.keys(json));
  });

  it('holds for text and for the tag of a union', () => {
    const Env = a.model({ httpPort: a.integer() }, { naming: 'CONSTANT_CASE' });
    expect(Env.parseText({ HTTP_PORT: '80' }).httpPort).toBe(80);
    const On = a.model({ eventType: a.oneOf(['on']) }, { naming: 'kebab-case' });
    const Off = a.model({ eventType: a.oneOf(['off']) }, { naming: 'kebab-case' });
    const Log = a.model({ last: a.union([On, Off]) });
    expect(Log.parse({ last: { 'event-type': 'off' } }).last).toBeInstanceOf(Off);
  });

  it('is inherited', () => {
    class Admin extends User.extend({ accessLevel: a.integer() }) {}
    const written = Admin.parse({ ...json, access_level: 2 }).toJSON();
    expect(written).toEqual({ ...json, access_level: 2 });
    expectTypeOf(written.access_level).toEqualTypeOf<number>();
    expectTypeOf(written.first_name).toEqualTypeOf<string>();
  });

  it('starts in a subclass only if no inherited key would change', () => {
    const Row = a
      .model({ id: a.integer() })
      .extend({ rowNo: a.integer() }, { naming: 'kebab-case' });
    expect(new Row({ id: 1, rowNo: 2 }).toJSON()['row-no']).toBe(2);
    expect(() => Address.extend({}, { naming: 'snake_case' })).toThrow('zipCode: is inherited');
    expect(new Address({ zipCode: '1' }).toJSON()).toEqual({ zipCode: '1' });
  });

  it('leaves a field that another model shares alone', () => {
    const fields = { firstName: a.string() };
    const [Snake, Plain] = [a.model(fields, { naming: 'snake_case' }), a.model(fields)];
    expect(new Snake({ firstName: 'A' }).toJSON()).toEqual({ first_name: 'A' });
    expect(new Plain({ firstName: 'A' }).toJSON()).toEqual({ firstName: 'A' });
  });

  it('types a recursive model', () => {
    class Tree extends a.model(
      { subTrees: a.list(a.ref((): a.Class<Tree> => Tree)) },
      { naming: 'snake_case' },
    ) {}
    const tree = new Tree({ subTrees: [{ subTrees: [] }] });
    expect(tree.toJSON().sub_trees[0]?.sub_trees).toEqual([]);
  });

  it('refuses two names with one key, and an unknown convention', () => {
    const fields = { userId: a.string(), userID: a.string() };
    expect(() => a.model(fields, { naming: 'snake_case' })).toThrow('both claim user_id');
    // @ts-expect-error
    expect(() => a.model({}, { naming: 'snake' })).toThrow('option naming');
  });
});
