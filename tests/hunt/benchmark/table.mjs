const entries = (part = {}) => Object.entries(part);
const sum = (part, field) => entries(part).reduce((total, [, result]) => total + Number(result[field]), 0);
const row = (...cells) => `| ${cells.join(' | ')} |`;

const runsToFind = (result) => (result ? (result.found ? result.runs : 'not found') : '');
const foundOf = (part) => `${sum(part, 'found')} of ${entries(part).length}`;

function soundLine(label, part) {
  const skipped = entries(part).filter(([, { type }]) => type === 'skipped').length;
  return `${label}: races in ${foundOf(part)} stories (${skipped} skipped), over ${sum(part, 'total')} runs`;
}

/** The results so far, as Markdown. */
export function table({ hunt, random, reruns, replay, twins, catalogue }) {
  const searches = [hunt, random, reruns];
  return [
    row('Story', 'Hunt', 'Random delays', 'Plain reruns', 'Replays that failed'),
    row(...Array(5).fill('---')),
    ...entries(hunt).map(([id]) =>
      row(id.split('--')[1], ...searches.map((part) => runsToFind(part?.[id])), replay?.[id]?.failed ?? ''),
    ),
    row('**Found**', ...searches.map(foundOf), `${sum(replay, 'failed')} of ${sum(replay, 'runs')}`),
    row('**Runs in all**', ...searches.map((part) => sum(part, 'runs')), ''),
    '',
    `The hunt, with shrinking and confirming: ${sum(hunt, 'total')} runs in ${Math.round(sum(hunt, 'seconds'))} s`,
    soundLine('Twins', twins),
    soundLine('Catalogue', catalogue),
  ].join('\n');
}

/** Where the results so far miss the aim: every race found and always replayed, and none invented. */
export const shortfalls = ({ hunt, replay, twins, catalogue }) => [
  ...entries(hunt).flatMap(([id, { found, said }]) => (found ? [] : `${id} ${said}`)),
  ...entries(replay).flatMap(([id, { failed, runs }]) => (failed === runs ? [] : `${id} failed ${failed} of ${runs}`)),
  ...entries({ ...twins, ...catalogue }).flatMap(([id, { type, said }]) =>
    type === 'passed' || type === 'skipped' ? [] : `${id} ${said}`,
  ),
];
