import assert from 'node:assert/strict';
import { EDITORS } from '../editors.js';
import { timePerCall } from '../harness/samplers.js';

const ROWS = 2000;

/** Rows all over the list, and a count that the row does not have. */
const rowFor = (index, size) => (index * 7919) % size;
const countFor = (index) => 2 + (index % 997);

function editAndUndo({ edit, countAt, undoer }, size) {
  const undo = undoer();
  edit(5, 7);
  assert.equal(countAt(5), 7);
  undo();
  assert.equal(countAt(5), 1);
  return timePerCall((index) => {
    edit(rowFor(index, size), countFor(index));
    undo();
  });
}

function cancel({ edit, countAt, snapshot, restore }, size) {
  function editAndRestore(index) {
    const before = snapshot();
    edit(rowFor(index, size), countFor(index));
    restore(before);
  }
  editAndRestore(0);
  assert.equal(countAt(0), 1);
  return timePerCall(editAndRestore);
}

function diffOfEdit({ patchOf, countAt }, size) {
  assert.deepEqual(
    patchOf(5, 7).map(({ op, value }) => [op, value]),
    [['replace', 7]],
  );
  return timePerCall((index) => {
    const row = rowFor(index, size);
    return patchOf(row, (countAt(row) % 9) + 1);
  });
}

function keystroke({ typist, countAt }, size) {
  const type = typist();
  const row = size >> 1;
  assert.deepEqual([type(row, '7'), type(row, '1'), countAt(row)], [true, false, 1]);
  return timePerCall((index) => type(row, `${countFor(index)}`));
}

const LARGE = 'attrium, 20,000 rows';

/** With `staysFlat`, ten times the rows must cost no more, but for the noise of a larger heap. */
function measure(name, title, note, run, staysFlat) {
  const subjectOf = (library, size) => async () => run(await EDITORS[library](size), size);
  return {
    name,
    title: `${title}, among 2,000 rows`,
    unit: 'ns',
    note,
    subjects: {
      ...Object.fromEntries(
        Object.keys(EDITORS).map((library) => [library, subjectOf(library, ROWS)]),
      ),
      ...(staysFlat && { [LARGE]: subjectOf('attrium', 10 * ROWS) }),
    },
    targets: [
      { subject: 'attrium', against: ['mobx-keystone'], atMost: 0.25 },
      ...(staysFlat ? [{ subject: LARGE, against: ['attrium'], atMost: 1.25 }] : []),
    ],
  };
}

const diffs = measure(
  'diff',
  'An edit and the diff across it',
  'The peers have no diff, so fast-json-patch compares their snapshots. What they offer in its place is to record the patches while the edit is made.',
  diffOfEdit,
);

const recording = (library) => async () => {
  const editor = await EDITORS[library](ROWS);
  return diffOfEdit({ ...editor, patchOf: editor.record }, ROWS);
};

export default [
  measure(
    'undo',
    'An edit and its undo',
    'The peers are in production mode, where mobx-keystone checks nothing. mobx-state-tree has no history of its own, and undoes what `recordPatches` has recorded.',
    editAndUndo,
    true,
  ),
  measure('restore', 'A snapshot, an edit and a restore', undefined, cancel),
  {
    ...diffs,
    subjects: {
      ...diffs.subjects,
      'mobx-keystone, recording': recording('mobx-keystone'),
      'mobx-state-tree, recording': recording('mobx-state-tree'),
    },
  },
  measure(
    'keystroke',
    'A keystroke in a draft',
    'Each enters a count and asks whether the draft is dirty. Only attrium also reads text and works out the messages. mobx-state-tree has no drafts, and edits a clone.',
    keystroke,
    true,
  ),
];
