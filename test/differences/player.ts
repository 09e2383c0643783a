// Runs programs on the attrium that it is bundled with, and writes a line of JSON for each.
import { openSync, writeSync } from 'node:fs';
import { configure } from 'attrium';
import { RELEASES } from '../release/releases.js';
import { Program } from './program.js';

const { release, seed, first, count, shared, transcript } = JSON.parse(process.argv[2]);

if (shared) configure({ compile: false });
// No transcript has stack traces, and making them would take much of the time.
Error.stackTraceLimit = 0;
// With one nonce, the envelopes of secrets can be compared whole.
crypto.getRandomValues = (bytes) => bytes.fill(7);

const file = openSync(transcript, 'w');
for (let index = first; index < first + count; index++) {
  // Few programs use a model often enough to get its generated code by themselves.
  const { settings } = globalThis[Symbol.for('attrium.3')] ?? {};
  if (settings) settings.usesBeforeGenerating = index % 3 ? 0 : 2;
  const program = new Program(seed, index, RELEASES[release].lacks);
  console.warn = (warning) => program.log.events.push(`warning ${warning}`);
  try {
    program.run();
  } finally {
    writeSync(file, `${JSON.stringify(program.entries)}\n`);
  }
}
