// The laws of editing, on random models.
import assert from 'node:assert/strict';
import * as a from 'attrium';
import jsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { dump, forEachWorkbench, isAccepted, SECRETS, withoutEnvelopes } from './workbench.js';

const LONG = 600_000;

/** Fails unless an instance is one that its class would take. */
const assertValid = (instance) => a.copy(instance);

test(
  'restore gives the earlier state, or is refused whole',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root } = bench;
      bench.write();
      const [before, state, json] = [
        a.snapshot(root),
        dump(root, true),
        withoutEnvelopes(root.toJSON()),
      ];
      const twin = a.copy(root);
      bench.log.push('// snapshot');
      bench.write();
      const now = dump(root, true);
      const given = bench.random.oneIn(3) ? twin : before;
      if (!isAccepted(() => a.restore(root, given))) {
        assert.deepEqual(dump(root, true), now);
        return 'refused';
      }
      assert.deepEqual(dump(root, true), state);
      assert.equal(JSON.stringify(withoutEnvelopes(root.toJSON())), JSON.stringify(json));
      assertValid(root);
      const stop = a.watch(root, () => assert.fail('restoring again has written'));
      a.restore(root, before);
      stop();
      return JSON.stringify(now) === JSON.stringify(state) ? 'same' : 'restored';
    });
    expect(counts.restored).toBeGreaterThan(300);
    expect(counts.refused ?? 0).toBeLessThan(counts.restored / 20);
  },
  LONG,
);

test(
  'restore keeps every child where only simple values have changed',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root, random } = bench;
      bench.write();
      const children = () =>
        bench
          .places()
          .filter(({ shape }) => shape.kind === 'model')
          .map(({ value }) => value);
      const [before, held] = [a.snapshot(root), children()];
      const child = random.pick(held);
      // The key of a list is among the attributes that start with n.
      const name = child.constructor.attributeNames.find(
        (one) => one[0] !== 'n' && typeof child[one] === 'number',
      );
      if (!name || !isAccepted(() => (child[name] = (child[name] + 1) % 10))) return undefined;
      a.restore(root, before);
      assert.ok(children().every((one, index) => one === held[index]));
      return 'kept';
    });
    expect(counts.kept).toBeGreaterThan(100);
  },
  LONG,
);

test(
  'a diff turns one state into the other, here and in another library',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root } = bench;
      bench.write();
      const [before, twin, json] = [a.snapshot(root), a.copy(root), root.toJSON()];
      bench.log.push('// snapshot');
      bench.write();
      let patch: a.PatchOperation[];
      try {
        patch = JSON.parse(JSON.stringify(a.diff(before, root)));
      } catch (error) {
        assert.equal(error.issues?.[0].code, 'secret', error);
        return 'secret';
      }
      bench.log.push(`// ${JSON.stringify(patch)}`);
      for (const text of SECRETS) assert.ok(!JSON.stringify(patch).includes(text));
      const after = withoutEnvelopes(root.toJSON());
      const theirs = jsonPatch.applyPatch(json, structuredClone(patch), true).newDocument;
      assert.deepEqual(withoutEnvelopes(theirs), after);
      // JSON does not tell a subclass from its base, nor each option of a union from the others.
      const reparsed = root.constructor.safeParse(root.toJSON()).data;
      if (!a.equals(root, reparsed) && JSON.stringify(patch).match(/"value":[[{]/))
        return 'no round trip';
      a.applyPatch(twin, patch);
      assert.deepEqual(dump(twin), dump(root));
      assertValid(twin);
      return patch.length ? 'patched' : 'same';
    });
    expect(counts.patched).toBeGreaterThan(300);
    expect(counts.secret).toBeGreaterThan(5);
  },
  LONG,
);

/** Every pointer into a document. */
const pointersIn = (json, at = '') =>
  typeof json === 'object' && json
    ? [at, ...Object.keys(json).flatMap((key) => pointersIn(json[key], `${at}/${key}`))]
    : [at];

test(
  'any patch is refused whole, or leaves a valid instance and shows no secret',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root, random } = bench;
      bench.write();
      const json = root.toJSON();
      const pointer = () =>
        random.pick(pointersIn(json)) + (random.oneIn(6) ? random.pick(['/-', '/0', '/a']) : '');
      const patch = random.several(1, 2, () => ({
        op: random.pick(['add', 'remove', 'replace', 'replace', 'move', 'copy', 'test']),
        path: pointer(),
        from: pointer(),
        value: random.oneIn(2)
          ? random.below(3)
          : jsonPatch.getValueByPointer(json, random.pick(pointersIn(json))),
      }));
      bench.log.push(`a.applyPatch(root, ${JSON.stringify(patch)})`);
      const state = dump(root, true);
      if (!isAccepted(() => a.applyPatch(root, patch))) {
        assert.deepEqual(dump(root, true), state);
        return 'refused';
      }
      assertValid(root);
      for (const text of SECRETS) assert.ok(!JSON.stringify(root).includes(text));
      return 'accepted';
    });
    expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(50);
  },
  LONG,
);

test(
  'undo goes back through every state, and redo forward',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root } = bench;
      bench.write();
      const steps = a.history(root);
      const states = [dump(root)];
      const stop = steps.subscribe(() => states.push(dump(root)));
      bench.log.push('// history');
      bench.write(8);
      stop();
      for (let round = 0; round < 2; round++) {
        for (const state of states.slice(0, -1).reverse()) {
          try {
            steps.undo();
          } catch (error) {
            assert.equal(error.issues?.[0].code, 'once', error);
            return 'once';
          }
          assert.deepEqual(dump(root), state);
        }
        assert.equal(steps.canUndo, false);
        assertValid(root);
        for (const state of states.slice(1)) {
          steps.redo();
          assert.deepEqual(dump(root), state);
        }
        assert.equal(steps.canRedo, false);
      }
      return states.length > 2 ? 'several' : undefined;
    });
    expect(counts.several).toBeGreaterThan(300);
    expect(counts.once ?? 0).toBeLessThan(counts.several / 20);
  },
  LONG,
);

test(
  'undo among ignored writes keeps the instance valid, and a value that was ignored last stands',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root } = bench;
      const steps = a.history(root);
      for (let round = 0; round < 3; round++) {
        bench.write(2);
        bench.log.push('// ignored');
        steps.ignore(() => bench.write(1));
        bench.log.push('// recorded');
      }
      const name = root.constructor.attributeNames.find((one) => one[0] === 'n');
      const isMarked = name && !steps.ignore(() => !isAccepted(() => (root[name] = 4)));
      let state = dump(root);
      while (steps.canUndo) {
        if (!isAccepted(steps.undo)) {
          assert.deepEqual(dump(root), state);
          return 'refused';
        }
        state = dump(root);
        assertValid(root);
      }
      // No other write gives it a 4.
      if (isMarked) assert.equal(root[name], 4);
      return 'undone';
    });
    expect(counts.undone).toBeGreaterThan(400);
  },
  LONG,
);

const pathOf = (pointer: string) =>
  pointer
    .replace(/\/(\d+)/g, '[$1]')
    .replaceAll('/', '.')
    .slice(1);

test(
  'a draft changes nothing before its commit, which its messages foretell',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root, random, log } = bench;
      bench.write();
      const form = a.draft(root);
      const edit = () => {
        const json = root.toJSON();
        const pointer = random.pick(pointersIn(json).slice(1));
        const path = pathOf(pointer ?? '');
        const isList = pointer && Array.isArray(jsonPatch.getValueByPointer(json, pointer));
        const [method, ...args] = isList
          ? random.pick([
              ['insert', 0],
              ['insert', undefined, '1'],
              ['remove', 0],
              ['move', 0, 1],
            ])
          : ['set', random.pick(['0', '1', '1', '2', '3', '9', '10', '', 'a', 'M0', 'M1'])];
        log.push(`form.${method}(${JSON.stringify([path, ...args]).slice(1, -1)})`);
        if (isAccepted(() => form[method](path, ...args)) && method === 'set')
          assert.deepEqual([form.get(path)].flat().join(), args[0]);
      };
      random.several(1, 2, edit);
      if (random.oneIn(3)) bench.write(1);
      const [state, snapshot] = [dump(root, true), a.snapshot(root)];
      let heard = 0;
      a.watch(root, () => heard++);
      const steps = a.history(root);
      const readAll = () => {
        const texts = [];
        for (const pointer of pointersIn(root.toJSON()).slice(1))
          isAccepted(() => texts.push(form.get(pathOf(pointer))));
        return texts;
      };
      readAll();
      random.several(0, 1, edit);
      const { messages, isDirty } = form;
      // Texts that were kept across an edit are those that are worked out anew.
      const texts = readAll();
      form.setOptions({});
      assert.deepEqual([readAll(), form.messages], [texts, messages]);
      assert.deepEqual(dump(root, true), state);
      assert.ok(a.snapshot(root) === snapshot && !heard && !steps.canUndo);
      if (!form.commit()) {
        assert.deepEqual(dump(root, true), state);
        assert.notDeepEqual(form.messages, {});
        assert.deepEqual({ ...form.messages, ...messages }, form.messages);
        return 'refused';
      }
      assert.deepEqual([messages, form.messages, form.isDirty], [{}, {}, false]);
      assertValid(root);
      assert.ok(heard <= +isDirty);
      if (isAccepted(steps.undo))
        assert.deepEqual(dump(root), dump(a.restore(a.copy(root), snapshot)));
      return heard ? 'written' : 'same';
    });
    expect(Math.min(counts.written, counts.refused)).toBeGreaterThan(100);
  },
  LONG,
);

test(
  'toText gives what parseText reads back, and a form that is sent as it was changes nothing',
  () => {
    const counts = forEachWorkbench((bench) => {
      const { root, random } = bench;
      bench.write();
      const options = random.pick([
        {},
        { decimal: ',' },
        { timeZone: 'Europe/Oslo' },
        { form: true },
      ]);
      let record: Record<string, string>;
      if (!isAccepted(() => (record = a.toText(root, options)))) return 'no text';
      bench.log.push(`// ${JSON.stringify([record, options])}`);
      assert.ok(
        Object.values(record).every((text) => typeof text === 'string' && !SECRETS.includes(text)),
      );
      assert.ok(a.equals(root, root.constructor.parseText(record, options)));
      const state = dump(root);
      a.mergePatch(root, record, { text: options });
      assert.deepEqual(dump(root), state);
      return 'read back';
    });
    expect(counts['read back']).toBeGreaterThan(400);
    expect(counts['no text']).toBeGreaterThan(10);
  },
  LONG,
);
