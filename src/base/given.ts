/** A base class that lets a subclass put its private members on an object of any class. */
export class Given {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: the object is to be the subclass's `this`
    return target;
  }
}
