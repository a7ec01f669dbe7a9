import { existsSync, statSync } from 'node:fs';
import { join, normalize, sep } from 'node:path';
import { distance } from 'fastest-levenshtein';
import type { Story } from '../../trace/events';
import { storyName } from '../../ui/report/wording';
import { findResults, isSuperseded, readTraces } from '../../store/find-results';
import { fileStem, TRACES } from '../../store/layout';
import { folderOf, rebase } from '../../store/rebase';
import type { StoredTrace } from '../../store/stored-trace';

interface Known {
  file: string;
  story: Story;
}

/** No single trace matches. `nearest` are the ones to choose from, one on each line. */
interface Miss {
  problem: string;
  nearest: string[];
}

/** A short search text can match every trace of a suite. */
const MAX_LISTED = 10;
/** The edit distance is computed for every trace, and its cost grows with the length of the search text. */
const MAX_COMPARED_LENGTH = 200;

export const fromHere = (file: string, trace: StoredTrace): StoredTrace =>
  rebase(trace, folderOf(file, trace, trace.story.title, process.cwd()), process.cwd());

function readOne(file: string): { file: string; trace: StoredTrace } {
  const results = { traceFiles: [file], unread: [] as { file: string; reason: string }[] };
  const [read] = readTraces(results);
  if (!read) throw new Error(`${file}: ${results.unread[0]!.reason}.`);
  return { file, trace: fromHere(file, read.trace) };
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();
const folded = (text: string): string =>
  text
    .normalize('NFC')
    .toLowerCase()
    .replace(/\s+[/›>]\s+|\s+/g, ' ');

/** How far a text is from the part of a story's id or name that is most like it. */
function distanceTo(wanted: string, { story }: Known): number {
  const parts = [story.id, storyName(story)].map(folded).flatMap((name) => {
    const starts = [...name.matchAll(/(?<![\p{L}\p{N}])[\p{L}\p{N}]/gu)].map(({ index }) => index);
    return [name, ...starts.map((start) => name.slice(start, start + wanted.length))];
  });
  return Math.min(...parts.map((part) => distance(wanted, part)));
}

function listed(all: Known[]): string[] {
  const lines = all.slice(0, MAX_LISTED).map(({ file, story }) => {
    const hasTwin = all.some((other) => other.file !== file && other.story.id === story.id);
    return `${hasTwin ? file : story.id}  ${storyName(story)}`;
  });
  return all.length > MAX_LISTED ? [...lines, `and ${all.length - MAX_LISTED} more`] : lines;
}

/** The trace that is this file, or has this id, or else has this text in its name or in that of its test file. */
export function findTrace(wanted: string, directory: string): { file: string; trace: StoredTrace } | Miss {
  if (/\.json$/i.test(wanted) && (isFile(wanted) || /^\S*$/.test(wanted))) return readOne(wanted);
  const stored = join(directory, TRACES, `${fileStem(wanted)}.json`);
  const byId = isFile(stored) ? readOne(stored) : undefined;
  if (byId && !isSuperseded(stored, byId.trace)) return byId;

  const found = existsSync(directory) ? findResults([directory]) : undefined;
  const known: Known[] = [];
  for (const { file, trace } of found ? readTraces(found) : [])
    if (!isSuperseded(file, trace)) known.push({ file, story: fromHere(file, trace).story });
  const text = folded(isFile(wanted) ? normalize(wanted).replaceAll(sep, '/') : wanted);
  const tests: ((story: Story) => boolean)[] = [
    ({ id }) => id === wanted,
    (story) => [story.name, storyName(story)].map(folded).includes(text),
    (story) => [story.id, storyName(story)].some((name) => folded(name).includes(text)),
  ];
  const fitting = tests.map((test) => known.filter(({ story }) => test(story))).find(({ length }) => length > 0);
  if (fitting?.length === 1) return readOne(fitting[0]!.file);
  if (fitting)
    return { problem: `'${wanted}' matches ${fitting.length} traces. Choose one of these:`, nearest: listed(fitting) };
  // A trace may have been saved under any name.
  if (isFile(wanted)) return readOne(wanted);
  if (known.length === 0)
    throw new Error(`There is no trace in ${directory}. Run the tests first, or name the folder with --dir.`);

  const ranked = known.map((one) => ({ ...one, distance: distanceTo(text.slice(0, MAX_COMPARED_LENGTH), one) }));
  const unread = found!.unread
    .filter(({ foreign }) => !foreign)
    .map(({ file, reason }) => `Not read: ${file}: ${reason}`);
  return {
    problem: `No trace in ${directory} matches '${wanted}'. The closest are:`,
    nearest: [
      ...listed(ranked.sort((a, b) => a.distance - b.distance).slice(0, MAX_LISTED / 2)),
      ...unread.slice(0, MAX_LISTED),
    ],
  };
}
