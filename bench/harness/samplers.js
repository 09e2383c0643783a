const SAMPLE_MS = 25;
const WARM_UP_MS = 200;

/** Results end up here, where the optimiser must assume that someone reads them. */
export const kept = new Array(64).fill(null);

function timeCalls(call, count) {
  const start = performance.now();
  for (let index = 0; index < count; index++) kept[index & 63] = call(index);
  return performance.now() - start;
}

/**
 * Samples nanoseconds per call of `call(index)`, after warming it up. Where one step is so short
 * that the loop around it would show, let a call make many and give their number as `steps`.
 */
export function timePerCall(call, steps = 1, sampleMs = SAMPLE_MS) {
  let count = 1;
  for (let spent = 0, last = 0; spent < WARM_UP_MS || last < sampleMs / 2; spent += last) {
    if (last < sampleMs / 2) count *= 2;
    last = timeCalls(call, count);
  }
  return () => (timeCalls(call, count) * 1e6) / count / steps;
}

/** Samples the milliseconds of one long `run`, which may be async, from a collected heap. */
export function timePerRun(run) {
  return async () => {
    kept[0] = null;
    globalThis.gc();
    const start = performance.now();
    kept[0] = await run();
    return performance.now() - start;
  };
}

/** The bytes in use after garbage collection. */
export function bytesInUse() {
  // The second pass frees what weak references held during the first.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Samples the bytes that the result of `make` holds on to, divided by `count`. */
export function bytesHeld(make, count = 1) {
  return () => {
    kept[0] = null;
    const before = bytesInUse();
    kept[0] = make();
    return (bytesInUse() - before) / count;
  };
}

/** Samples the bytes of one result of `make(index)`, as the mean of `length` of them. */
export function bytesEach(make, length) {
  const held = (each) => bytesHeld(() => Array.from({ length }, (_, at) => each(at)), length);
  const [results, arrayAlone] = [held(make), held(() => null)];
  return () => results() - arrayAlone();
}
