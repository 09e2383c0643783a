import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';

/** A subject that takes longer to answer is stopped, so that quadratic work cannot hold up the run. */
const TIME_LIMIT_S = 60;

/**
 * Puts a process's main thread on the first core, where `taskset` exists. The cores of a shared
 * machine differ in speed from moment to moment, by more than most subjects do.
 */
function pin({ pid }) {
  spawnSync('taskset', ['--cpu-list', '--pid', '0', `${pid}`], { stdio: 'ignore' });
}

/** Starts a subject's process. `answer` waits for its next message, and rejects if it dies. */
function launch({ url, name, flags = [] }, subject) {
  const child = fork(new URL('subject.js', import.meta.url), [url, name, subject], {
    execArgv: ['--expose-gc', ...flags],
    // Libraries run as they do in production, where mobx-state-tree checks only if it is told to.
    env: { ...process.env, NODE_ENV: 'production', ENABLE_TYPE_CHECK: 'true' },
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  const ended = once(child, 'exit');

  async function answer() {
    const timer = setTimeout(() => child.kill('SIGKILL'), TIME_LIMIT_S * 1000);
    const [message, signal] = await Promise.race([once(child, 'message'), ended]);
    clearTimeout(timer);
    if (message && typeof message === 'object') return message.figure;
    if (child.killed) throw new Error(`${subject} gave no answer within ${TIME_LIMIT_S} s`);
    throw new Error(`${subject} ended with ${signal ?? `code ${message}`}; see stderr`);
  }

  return {
    subject,
    answer,
    pin: () => pin(child),
    sample() {
      child.send('sample');
      return answer();
    },
    stop() {
      if (child.connected) child.disconnect();
      return ended;
    },
  };
}

/**
 * The samples of a measure, by subject. Subjects take turns, so a slow spell of the machine hits
 * them all, and each is launched several times, since the optimiser does not always decide alike.
 */
export async function takeSamples(measure) {
  const { subjects, unit, launches = 3, rounds = 7 } = measure;
  const samples = new Map(Object.keys(subjects).map((subject) => [subject, []]));
  for (let launched = 0; launched < launches; launched++) {
    const running = [];
    try {
      for (const subject of samples.keys()) {
        running.push(launch(measure, subject));
        await running.at(-1).answer();
        // A longer step may start threads or processes, which would be pinned too.
        if (unit === 'ns') running.at(-1).pin();
      }
      for (let round = 0; round < rounds; round++) {
        for (const { subject, sample } of (launched + round) % 2 ? running.toReversed() : running) {
          const figure = await sample();
          if (!Number.isFinite(figure)) throw new Error(`${subject} gave ${figure} as its figure`);
          samples.get(subject).push(figure);
        }
      }
    } finally {
      await Promise.all(running.map(({ stop }) => stop()));
    }
  }
  return samples;
}
