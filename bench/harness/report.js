import { availableParallelism, cpus, totalmem } from 'node:os';
import { peers } from './peers.js';

const figure = new Intl.NumberFormat('en', {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
}).format;

const row = (cells) => `| ${cells.join(' | ')} |`;
const table = (head, rows) => [head, head.map(() => '---'), ...rows].map(row).join('\n');
const paragraphs = (...parts) => `${parts.filter(Boolean).join('\n\n')}\n`;

function quantile(values, share) {
  const sorted = values.toSorted((left, right) => left - right);
  const place = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

const median = (values) => quantile(values, 0.5);

/** The median ratio of samples from the same round, which a slow spell of the machine hits alike. */
const ratio = (values, others) => median(values.map((value, round) => value / others[round]));

const bestOf = (names, samples) =>
  names.toSorted((left, right) => median(samples.get(left)) - median(samples.get(right)))[0];

/** For each target of a measure: what was asked, what was reached, and whether that is enough. */
function verdicts({ measure: { targets = [], unit }, samples }) {
  return targets.map(({ subject, against, atMost, aim }) => {
    const rival = against && bestOf(against, samples);
    const values = samples.get(subject);
    const reached = rival ? ratio(values, samples.get(rival)) : median(values);
    const scale = rival ? 'x' : ` ${unit}`;
    const limit = `${aim ? 'aims at' : 'at most'} ${figure(atMost)}${scale}`;
    return [
      `${subject} ${limit}${rival ? ` ${rival}` : ''}`,
      figure(reached) + scale,
      reached <= atMost ? 'met' : 'MISSED',
    ];
  });
}

/** What the figures were taken on, and how to read them. */
export function heading(quick) {
  const memory = Math.round(totalmem() / 2 ** 30);
  const versions = peers().map((peer) => peer.join(' '));
  return paragraphs(
    '# Benchmark',
    `Node ${process.versions.node} on ${process.platform} ${process.arch}, ${cpus()[0]?.model}, ` +
      `${availableParallelism()} cores, ${memory} GiB. Peers: ${versions.join(', ')}.`,
    'Each subject runs in processes of its own, in turns with the others. Less is better. ' +
      'The spread is the middle half of the samples, and a ratio the median of those within each round.',
    quick && '**A quick run: one sample of each subject, too few to go by.**',
  );
}

/** The figures of one measure. */
export function section(result) {
  const { measure, samples, failure } = result;
  const { name, title, unit, note, skip, targets } = measure;
  const headline = `## ${title} (\`${name}\`)`;
  if (!samples) return paragraphs(headline, skip ? `Skipped: ${skip}` : `FAILED: ${failure}`);

  const baseline = bestOf(targets?.[0]?.against ?? [...samples.keys()].slice(0, 1), samples);
  const rows = [...samples].map(([subject, values]) => [
    subject,
    figure(median(values)),
    `${figure(quantile(values, 0.25))} to ${figure(quantile(values, 0.75))}`,
    `${figure(ratio(values, samples.get(baseline)))}x`,
  ]);
  return paragraphs(
    headline,
    table(['Subject', `Median, ${unit}`, 'Spread', `Ratio to ${baseline}`], rows),
    note,
    verdicts(result)
      .map(([asked, reached, verdict]) => `- ${asked}: ${reached}, ${verdict}`)
      .join('\n'),
  );
}

/** Every target of the run in one table. */
export function summary(results) {
  const rows = results.flatMap((result) => {
    const { name, skip } = result.measure;
    if (!result.samples) return [[name, '', '', skip ? 'skipped' : 'FAILED']];
    return verdicts(result).map((cells) => [name, ...cells]);
  });
  return paragraphs('## Targets', table(['Measure', 'Target', 'Reached', 'Verdict'], rows));
}
