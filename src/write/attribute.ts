// Writing an attribute, once its field has accepted the value.
import { LAYOUT } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { unwrap } from '../base/vue.js';
import type { RuntimeField, Tracker } from '../field/kind.js';
import { VALUES } from '../field/source.js';
import { followerOf, isLeader } from '../instance/followers.js';
import type { Instance, Layout } from '../instance/layout.js';
import { type Node, nodeOf } from '../instance/node.js';
import { throwRefusal, toError } from '../issue/validation-error.js';
import { adopt, refuseCycle } from './adopt.js';
import { link, linkInside, nodeToWrite, unlink } from './links.js';
import { atomically, pending } from './transaction.js';
import { checkInvariants } from './verify.js';
import { assertWritable, type Write, write } from './write.js';

/** Whether a field is one of those that the model of `holder` was declared with. */
export function isDeclared(holder: object, field: RuntimeField): boolean {
  return (holder as Partial<Instance>)[LAYOUT]?.byName.get(field.name) === field;
}

/** From now on users can write inside the value of an attribute, so its rules need the links. */
export function handOut(holder: object, field: RuntimeField): void {
  const needsLinks = (holder as Instance)[LAYOUT].hasOwnRules || field.hasInnerRules;
  if (needsLinks && !activity.isRuleRunning) linkInside(holder);
}

/** Makes a write to an attribute, and then that of its follower, as one step. */
export function writeWithFollower(holder: object, change: Write): void {
  atomically(() => {
    write(holder, change);
    const layout = (holder as Partial<Instance>)[LAYOUT];
    const [follower, input] = followerOf(layout, change.field, change.added[0]) ?? [];
    follower?.set(holder, input);
  });
}

/** A simple value, in an instance that nothing holds, outside any transaction, needs no journal. */
function writeAlone(instance: Instance, node: Node, field: RuntimeField, stored: unknown): void {
  const before = field.held(instance);
  if (Object.is(before, stored)) return;
  const { cache, snapshot } = node;
  field.hold(instance, stored);
  node.cache = node.snapshot = undefined;
  try {
    const refusal = checkInvariants(instance, (node.layout as Layout).invariants, VALUES);
    if (refusal) throw toError(instance, refusal);
  } catch (error) {
    field.hold(instance, before);
    Object.assign(node, { cache, snapshot });
    throw error;
  }
  if (!node.observers) return;
  for (const observer of node.observers) observer.committed(field, before, stored);
  pending.deliver?.();
}

function writeJournalled(holder: object, field: RuntimeField, stored: unknown): void {
  const { name, isMutable } = field;
  const held = field.held(holder);
  const before = isMutable && typeof held === 'object' && held ? unwrap(held) : held;
  if (Object.is(before, stored)) return;
  const cycle = refuseCycle(unwrap(holder), field, stored);
  if (cycle) throwRefusal(holder, name, cycle);
  field.spec.tracker?.handOut(holder, field);

  function swap(from: unknown, to: unknown): void {
    field.hold(holder, to);
    const node = nodeOf(holder);
    if (!isMutable || !(isDeclared(holder, field) || node?.addedFields?.includes(field))) return;
    unlink(node, field, from, name);
    link(node, field, to, name);
  }

  writeWithFollower(holder, {
    apply() {
      adopt(field, stored);
      swap(before, stored);
    },
    revert: () => swap(stored, before),
    field,
    key: name,
    removed: [before],
    added: [stored],
  });
}

/** Stores an accepted value in an attribute. */
export function writeAttribute(holder: object, field: RuntimeField, stored: unknown): void {
  const node = nodeToWrite(holder);
  assertWritable(node, field.name);
  const isHeld = node && (node.owner || node.sharers?.size || node.afterWrite);
  const isObject = typeof stored === 'object' && stored !== null;
  const mayLead = node?.layout?.hasFollowers !== false && isLeader(field);
  if (isHeld || activity.busy || field.isMutable || (node && isObject) || mayLead) {
    writeJournalled(holder, field, stored);
  } else if (node) writeAlone(holder as Instance, node, field, stored);
  else field.hold(holder, stored);
}

/** The write path of a model, for the fields below it. */
export const modelTracker: Tracker = { write: writeAttribute, handOut };
