// An invoice of many rows in each library, behind the few calls that the measures of editing need.
import { crowded } from './crowd.js';

const rowsOf = (count) =>
  Array.from({ length: count }, (_, index) => ({
    id: `line-${index}`,
    product: `Product ${index}`,
    count: 1,
    price: 2.5,
  }));

/** What all have: `countAt(row)`, `edit(row, count)`, `snapshot()` and `restore(snapshot)`. */
export const EDITORS = {
  async attrium(size) {
    const { a } = await crowded('attrium');
    class Line extends a.model({
      id: a.string(),
      product: a.string({ minLength: 1 }),
      count: a.integer({ min: 1 }),
      price: a.number({ min: 0 }),
    }) {}
    class Invoice extends a.model({ lines: a.list(Line, { key: 'id' }) }) {}
    const invoice = Invoice.parse({ lines: rowsOf(size) });
    const edit = (row, count) => {
      invoice.lines[row].count = count;
    };
    return {
      edit,
      countAt: (row) => invoice.lines[row].count,
      snapshot: () => a.snapshot(invoice),
      restore: (snapshot) => a.restore(invoice, snapshot),
      undoer: () => a.history(invoice).undo,
      patchOf(row, count) {
        const before = a.snapshot(invoice);
        edit(row, count);
        return a.diff(before, invoice);
      },
      typist() {
        const form = a.draft(invoice);
        return (row, text) => {
          form.set(`lines[${row}].count`, text);
          return !Object.keys(form.messages).length && form.isDirty;
        };
      },
    };
  },

  async 'mobx-keystone'(size) {
    const k = await import('mobx-keystone');
    const { default: jsonPatch } = await import('fast-json-patch');
    const Line = k.model('Line')(
      class extends k.Model({
        id: k.idProp,
        product: k.prop(),
        count: k.prop().withSetter(),
        price: k.prop(),
      }) {},
    );
    const Invoice = k.model('Invoice')(class extends k.Model({ lines: k.prop() }) {});
    const invoice = new Invoice({ lines: rowsOf(size).map((row) => new Line(row)) });
    const edit = (row, count) => invoice.lines[row].setCount(count);
    return {
      edit,
      countAt: (row) => invoice.lines[row].count,
      snapshot: () => k.getSnapshot(invoice),
      restore: (snapshot) => k.applySnapshot(invoice, snapshot),
      undoer() {
        const manager = k.undoMiddleware(invoice, undefined, { maxUndoLevels: 1000 });
        return () => manager.undo();
      },
      patchOf(row, count) {
        const before = k.getSnapshot(invoice);
        edit(row, count);
        return jsonPatch.compare(before, k.getSnapshot(invoice));
      },
      record(row, count) {
        const recorder = k.patchRecorder(invoice);
        edit(row, count);
        recorder.dispose();
        return recorder.events.flatMap(({ patches }) => patches);
      },
      typist() {
        const form = k.draft(invoice);
        return (row, text) => {
          form.data.lines[row].setCount(Number(text));
          return form.isDirty;
        };
      },
    };
  },

  async 'mobx-state-tree'(size) {
    const { applySnapshot, clone, getSnapshot, recordPatches, types } = await import(
      'mobx-state-tree'
    );
    const { default: jsonPatch } = await import('fast-json-patch');
    const Line = types
      .model({
        id: types.identifier,
        product: types.string,
        count: types.integer,
        price: types.number,
      })
      .actions((self) => ({
        setCount(count) {
          self.count = count;
        },
      }));
    const invoice = types.model({ lines: types.array(Line) }).create({ lines: rowsOf(size) });
    let recorder;
    function edit(row, count) {
      recorder = recordPatches(invoice);
      invoice.lines[row].setCount(count);
      recorder.stop();
    }
    return {
      edit,
      countAt: (row) => invoice.lines[row].count,
      snapshot: () => getSnapshot(invoice),
      restore: (snapshot) => applySnapshot(invoice, snapshot),
      undoer: () => () => recorder.undo(),
      patchOf(row, count) {
        const before = getSnapshot(invoice);
        edit(row, count);
        return jsonPatch.compare(before, getSnapshot(invoice));
      },
      record(row, count) {
        edit(row, count);
        return recorder.patches;
      },
      typist() {
        const copy = clone(invoice);
        return (row, text) => {
          copy.lines[row].setCount(Number(text));
          return copy.lines[row].count !== invoice.lines[row].count;
        };
      },
    };
  },
};
