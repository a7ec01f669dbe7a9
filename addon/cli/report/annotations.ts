import { posix } from 'node:path';
import { printable } from '../../diagnose/format';
import type { Source } from '../../trace/events';
import { causeLines, fileLines, raceLines, sameTrouble, troubleLines } from '../../ui/report/describe';
import { errorLines } from '../../ui/report/error-lines';
import { causesOf, hasTrouble, type Report } from '../../ui/report/report';
import { andOthers, counted, fileName } from '../../ui/report/wording';

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => printable(text).replace(/[%:,]/g, encodeURIComponent);

/** GitHub shows this many annotations of each level for a step, and silently drops the rest. */
const LIMIT = 10;
const LEVELS = ['error', 'warning', 'notice'] as const;

interface Annotation {
  level: (typeof LEVELS)[number];
  title: string;
  lines: string[];
  source?: Source;
}

function annotationsOf({ results, files, races, broken, unfinished, gone, unread }: Report): Annotation[] {
  const annotate = (isError: boolean, title: string, lines: string[], source?: Source): Annotation => ({
    level: isError ? 'error' : 'warning',
    title,
    lines,
    source,
  });
  return [
    ...sameTrouble(results.filter(hasTrouble)).map(([first, ...others]) =>
      annotate(
        [first, ...others].some(({ failing }) => failing),
        andOthers(first, others),
        troubleLines(first),
      ),
    ),
    ...causesOf(results, 'open').map((cause) => {
      const { rule, severity, source } = cause.finding;
      const tests = cause.all.map(({ test }) => test);
      const isError = severity === 'error' && tests.some(({ failing }) => failing);
      return annotate(isError, `${rule} in ${andOthers(cause.test, tests.slice(1))}`, causeLines(cause), source);
    }),
    ...files.map((file) => annotate(true, fileName(file), fileLines(file), { file: file.title, line: 1 })),
    ...races
      .filter(({ isKnown }) => !isKnown)
      .map((race) =>
        annotate(true, `${race.schedule ? 'Race in' : 'Flaky:'} ${race.name}`, raceLines(race), race.source),
      ),
    ...broken.map(({ storyId, error }) => annotate(true, `${storyId} failed in the hunt`, errorLines(error, 6))),
    ...unfinished.map(({ storyId, reason }) => annotate(false, `The hunt did not finish ${storyId}`, [reason])),
    ...gone.map(({ storyId, entry }): Annotation => ({
      level: 'notice',
      title: `No longer occurs in ${storyId}`,
      lines: [entry],
    })),
    ...unread.map(({ file, reason, foreign }) => annotate(!foreign, 'File not read', [`${file}: ${reason}`])),
  ];
}

/** The last annotation within the limit lists the ones beyond it. */
function withinLimit(all: Annotation[]): Annotation[] {
  if (all.length <= LIMIT) return all;
  const rest = all.slice(LIMIT - 1);
  const title = `${counted(rest.length, `more ${rest[0]!.level}`)} in the report`;
  return [
    ...all.slice(0, LIMIT - 1),
    { level: rest[0]!.level, title, lines: rest.slice(0, 20).map((one) => one.title) },
  ];
}

/** GitHub's workflow commands, one a line. `project` is the project's folder, relative to the repository's root. */
export function annotations(report: Report, project: string): string[] {
  const all = annotationsOf(report);
  return LEVELS.flatMap((wanted) => withinLimit(all.filter(({ level }) => level === wanted))).map(
    ({ level, title, lines, source }) => {
      const place = source ? `file=${escapeProperty(posix.join(project, source.file))},line=${source.line},` : '';
      return `::${level} ${place}title=${escapeProperty(title)}::${escapeData(lines.map(printable).join('\n'))}`;
    },
  );
}
