import { posix } from 'node:path';
import { printable } from '../../addon/diagnose/format';
import type { Source } from '../../addon/trace/events';
import { findingLines, raceLines, troubleLines } from './describe';
import { errorLines } from './error-lines';
import { byRule, hasTrouble, type Report } from './report';
import { resultName } from './wording';

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => printable(text).replace(/[%:,]/g, encodeURIComponent);

/** GitHub's workflow commands, one a line. `project` is the project's folder, relative to the repository's root. */
export function annotations({ results, races, broken, unfinished, gone, unread }: Report, project: string): string[] {
  function annotate(level: string, title: string, lines: string[], source?: Source): string {
    const place = source ? `file=${escapeProperty(posix.join(project, source.file))},line=${source.line},` : '';
    return `::${level} ${place}title=${escapeProperty(title)}::${escapeData(lines.map(printable).join('\n'))}`;
  }
  const levelOf = (isError: boolean): string => (isError ? 'error' : 'warning');
  return [
    ...byRule(results, 'open').flatMap(({ rule, severity, items }) =>
      items.map(({ result, finding }) => {
        const level = levelOf(severity === 'error' && result.failing);
        return annotate(level, `${rule} in ${resultName(result)}`, findingLines(finding), finding.source);
      }),
    ),
    ...results
      .filter(hasTrouble)
      .map((result) => annotate(levelOf(result.failing), resultName(result), troubleLines(result))),
    ...races.map((race) => annotate('error', `Race in ${race.name}`, raceLines(race))),
    ...broken.map(({ storyId, error }) => annotate('error', `${storyId} failed in the hunt`, errorLines(error, 6))),
    ...unfinished.map(({ storyId, reason }) => annotate('warning', `The hunt did not finish ${storyId}`, [reason])),
    ...gone.map(({ storyId, entry }) => annotate('notice', `No longer occurs in ${storyId}`, [entry])),
    ...unread.map(({ file, reason, foreign }) => annotate(levelOf(!foreign), 'File not read', [`${file}: ${reason}`])),
  ];
}
