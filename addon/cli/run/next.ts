// The commands that the summary of `run` ends with.
import type { Report } from '../../ui/report/report';
import { ownCommand } from '../own-command';
import { quoted } from '../user-command/environment';

export interface NextStep {
  purpose: string;
  command: string;
}

/** The most useful first. */
export function nextSteps({ results }: Report, words: readonly string[]): NextStep[] {
  const [own, tests] = [ownCommand(), words.map(quoted).join(' ')];
  const failed = results.find(({ error, duration }) => error !== undefined && duration > 0);
  const hasCauses = results.some(({ findings }) => findings.some(({ status }) => status === 'open'));
  const steps = [
    failed && { purpose: 'see the first failure', command: `${own} show ${quoted(failed.story.id)}` },
    hasCauses && { purpose: 'repair the tests', command: `${own} fix -- ${tests}` },
    (failed ?? hasCauses) && { purpose: 'see every test', command: `${own} report` },
    !failed && !hasCauses && { purpose: 'look for races', command: `${own} hunt -- ${tests}` },
  ];
  return results.length > 0 ? steps.filter((step) => typeof step === 'object') : [];
}
