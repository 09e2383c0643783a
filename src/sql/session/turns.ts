/** For each subject, the end of the last steps that were asked for. */
const turns = /* @__PURE__ */ new WeakMap<object, Promise<unknown>>();

/** Runs `steps` once all earlier ones for the same subject have ended, however they did. */
export function inTurn<Result>(subject: object, steps: () => Promise<Result>): Promise<Result> {
  const turn = turns.get(subject)?.then(steps) ?? steps();
  const forget = (): void => {
    if (turns.get(subject) === end) turns.delete(subject);
  };
  const end = turn.then(forget, forget);
  turns.set(subject, end);
  return turn;
}
