// The ways in which a program gets at a part of a container, each with its source text.
import * as a from 'attrium';

let inRule = () => {};
const Reader = a.model({}, { invariants: { reads: () => void inRule() || true } });

/** Reads as an invariant does that keeps what it has read, such as one with a memoized selector. */
function byRule(instance, name) {
  let found;
  inRule = () => (found = instance[name]);
  new Reader();
  return found;
}

function byLoop(items, wanted) {
  let index = 0;
  for (const item of items) if (index++ === wanted) return item;
}

function byForEach(list, wanted) {
  let found;
  list.forEach((item, index) => {
    if (index === wanted) found = item;
  });
  return found;
}

export const READS_OF_LIST = [
  { text: '[$]', run: (list, index) => list[index] },
  { text: '[$]', run: (list, index) => list[index] },
  { text: '.at($)', run: (list, index) => list.at(index) },
  { text: '.map((item) => item)[$]', run: (list, index) => list.map((item) => item)[index] },
  { text: '.find((_, at) => at === $)', run: (list, index) => list.find((_, at) => at === index) },
  { text: '.filter(() => true)[$]', run: (list, index) => list.filter(() => true)[index] },
  { text: '.slice($)[0]', run: (list, index) => list.slice(index)[0] },
  { text: '.concat()[$]', run: (list, index) => list.concat()[index] },
  {
    text: '.reduce((kept, item, at) => (at === $ ? item : kept))',
    run: (list, index) => list.reduce((kept, item, at) => (at === index ? item : kept)),
  },
  { text: '[$ /* by for...of */]', run: byLoop },
  { text: '[$ /* by entries() */]', run: (list, index) => byLoop(list.entries(), index)[1] },
  { text: '[$ /* by forEach */]', run: byForEach },
];

export const READS_OF_DICT = [
  { text: '.$', run: (dict, key) => dict[key] },
  { text: '.$ /* by spread */', run: (dict, key) => ({ ...dict })[key] },
];

export const READS_OF_INSTANCE = [
  { text: '.$', run: (instance, name) => instance[name] },
  { text: '.$', run: (instance, name) => instance[name] },
  { text: '.$ /* inside an invariant */', run: byRule },
];
