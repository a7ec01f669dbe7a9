// Each measure gives its counts, and lists what did not agree, for whoever judges the result.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const statusOf = ({ results }, key) => results.get(key)?.join() ?? 'missing';
const keysOf = (...runs) => [...new Set(runs.flatMap(({ results }) => [...results.keys()]))];
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Whether a test passed in all of these runs. */
export const passesIn = (runs, key) => runs.every((run) => /^passed(,passed)*$/.test(statusOf(run, key)));

/** The tests whose result with the addon is one that they had in no run without it. The exit code counts as one. */
export function changedResults(plainRuns, recorded) {
  const isSame = (a, b) => (key) => statusOf(a, key) === statusOf(b, key);
  const keys = keysOf(...plainRuns, recorded);
  const changed = keys
    .filter((key) => !plainRuns.some((run) => isSame(run, recorded)(key)))
    .map((key) => `${key}: ${statusOf(plainRuns[0], key)}, and with the addon ${statusOf(recorded, key)}`);
  if (changed.length === 0 && plainRuns.every(({ code }) => code !== recorded.code))
    changed.push(`The exit code: ${plainRuns[0].code}, and with the addon ${recorded.code}`);
  return { changed, flaky: keys.filter((key) => !isSame(...plainRuns)(key)) };
}

/** The status of each trace against the runner's for the same run. */
export function statuses({ traces, results }) {
  const left = new Map([...results].map(([key, all]) => [key, [...all]]));
  const wrong = traces.flatMap(({ key, status }) => {
    const at = left.get(key)?.indexOf(status) ?? -1;
    if (at >= 0) left.get(key).splice(at, 1);
    return at >= 0 ? [] : `${key}: ${status}, and by the runner ${statusOf({ results }, key)}`;
  });
  const unobserved = [...new Set(traces.flatMap((trace) => trace.unobserved.map(({ reason }) => reason)))];
  const untraced = [...left].filter(([, all]) => all.some((status) => status !== 'skipped')).map(([key]) => key);
  return { total: traces.length, wrong, untraced, unobserved };
}

/** Our late and unguarded updates against React's warnings, test by test. */
export function verdicts({ traces, warnings }) {
  const ours = new Map();
  for (const { key, counts } of traces) ours.set(key, (ours.get(key) ?? 0) + counts.late + counts.unguarded);
  const pairs = [...new Set([...ours.keys(), ...warnings.keys()])].map((key) => [
    key,
    ours.get(key) ?? 0,
    warnings.get(key) ?? 0,
  ]);
  return {
    warnings: sum([...warnings.values()]),
    matched: sum(pairs.map(([, own, react]) => Math.min(own, react))),
    extra: sum(pairs.map(([, own, react]) => Math.max(0, own - react))),
    different: pairs
      .filter(([, own, react]) => own !== react)
      .map(([key, own, react]) => `${key}: ${own}, and React ${react}`),
  };
}

/** A step's line is right if it has the name of the step's function, and a helper's caller is on a line with a call. */
export function linesOfSteps({ traces }) {
  const files = new Map();
  function textAt(folder, { file, line }) {
    const path = resolve(folder, file);
    if (!files.has(path)) files.set(path, readFileSync(path, 'utf8').split(/\r?\n/));
    return files.get(path)[line - 1] ?? '';
  }
  const isCode = (text) => !/^\s*(import\s|\/\/|$)/.test(text);
  const others = new Map();
  let total = 0;
  for (const { events, folder, key } of traces) {
    for (const { type, name, source, calledFrom } of events.filter(({ kind }) => kind === 'step')) {
      total++;
      const [own, caller] = [source, calledFrom].map((place) => place && textAt(folder, place));
      // React Testing Library's `fireEvent.blur` is two steps, of which one is `fireEvent.focusOut`.
      const words = [name.replace(/^.*\./, ''), ...(type === 'fire-event' ? ['fireEvent'] : [])];
      const isRight = own && isCode(own) && words.some((word) => own.toLowerCase().includes(word.toLowerCase()));
      if (isRight && (caller === undefined || (isCode(caller) && /[(<]|await /.test(caller)))) continue;
      const [place, text] = isRight ? [calledFrom, caller] : [source, own];
      const what = place
        ? `${name} ${isRight ? 'called from' : 'at'} ${place.file}:${place.line}: ${text.trim()}`
        : `${name} has no line, in ${key}`;
      others.set(what, (others.get(what) ?? 0) + 1);
    }
  }
  return { total, right: total - sum([...others.values()]), others: Object.fromEntries(others) };
}

/** By rule, each finding as a line of text. */
export function findingsByRule({ traces }) {
  const rules = {};
  for (const { key, findings } of traces)
    for (const { rule, message, source } of findings)
      (rules[rule] ??= []).push(`${key}: ${message}${source ? ` (${source.file}:${source.line})` : ''}`);
  return rules;
}

/** What `fix` did to the tests, by runs without the addon. */
export function repairs(plainRuns, fixed) {
  const sound = keysOf(...plainRuns).filter((key) => passesIn(plainRuns, key));
  const warning = sound.filter((key) => plainRuns.at(-1).warnings.has(key));
  const broken = sound.filter((key) => !passesIn([fixed], key));
  if (broken.length === 0 && fixed.code !== 0 && plainRuns.every(({ code }) => code === 0))
    broken.push('The exit code');
  const silenced = warning.filter((key) => passesIn([fixed], key) && !fixed.warnings.has(key));
  return { warning: warning.length, silenced: silenced.length, broken };
}
