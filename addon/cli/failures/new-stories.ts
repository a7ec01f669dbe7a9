// Offers a story for each state that a component has and no story shows, and writes those if asked to.
import { existsSync } from 'node:fs';
import { compareScores } from '../../diagnose/analysis/compare-scores';
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { SourceFile } from '../../fix/source-file';
import { BaseStory } from '../../fix/stories/base-story';
import type { NewStory } from '../../fix/stories/new-story';
import { nameFor, namesakeOf } from '../../fix/stories/story-name';
import type { MissingStory } from '../../flow/sweep/missing-stories';
import { isMetBy } from '../../flow/sweep/state-query';
import type { KnownSecrets } from '../../store/secrets/known-secrets';
import { diffWithoutSecrets } from '../fix/masked-diff';
import { projectChecks } from '../fix/project-checks';
import { ProjectFiles } from '../fix/project-files';
import type { JsonResult, JsonStory } from '../json/schema';
import { inStory, proveStory, type Proven } from './story-proof';
import { OUT_OF_TIME, type Stories, type Sweeping } from './target';

export type NewStories = Required<Pick<JsonResult, 'stories' | 'written'>> & Pick<JsonResult, 'diff'>;

const PREVIEWS = ['tsx', 'ts', 'jsx', 'js'].map((ending) => `.storybook/preview.${ending}`);

/** A story may show a state through its args, and several pieces of work may share one state. */
async function notShownIn(file: string, missing: MissingStory[], stories: Stories): Promise<MissingStory[]> {
  const screens = await stories.lastScreensIn(file);
  const keyOf = ({ state, wait, work }: MissingStory): string => JSON.stringify([state, wait?.query ?? work.id]);
  const isShown = ({ wait, reach: { event } }: MissingStory): boolean => {
    const url = event.kind === 'request' ? decodeURIComponent(event.url.replace(/%(?![2-7][\da-f])/gi, '')) : undefined;
    return wait !== undefined && screens.some((shot) => isMetBy(wait, shot, url) || isMetBy(inStory(wait), shot));
  };
  // What comes first in a chain, such as the request for a token, only prepares the work that the state is about.
  const rank = ({ reach: { facts } }: MissingStory): number[] => [Number(facts.kind !== 'write'), -facts.event];
  return [...groupBy(missing, keyOf).values()]
    .map((same) => same.toSorted((a, b) => compareScores(rank(a), rank(b)))[0]!)
    .filter((story) => !isShown(story));
}

export async function newStories(
  all: MissingStory[],
  stories: Stories,
  sweeping: Sweeping,
  secrets: KnownSecrets,
): Promise<NewStories> {
  const { options, progress, deadline, signal } = sweeping;
  const files = new ProjectFiles(process.cwd());
  const checks = projectChecks(process.cwd(), files);
  const preview = PREVIEWS.filter((name) => existsSync(name)).map(files.open)[0];
  const offered: JsonStory[] = [];
  const texts: [SourceFile, string][] = [];
  for (const [name, own] of groupBy(all, ({ reach }) => stories.fileOf(reach.trace.story.id))) {
    const missing = await notShownIn(name, own, stories);
    const file = existsSync(name) ? files.open(name) : undefined;
    const earlier: NewStory[] = [];
    let text: string | undefined;
    const findable = missing.filter(({ wait }) => wait);

    async function prove(story: MissingStory): Promise<Proven> {
      if (performance.now() >= deadline) return { problem: OUT_OF_TIME };
      if (!file)
        return {
          problem: `Its file was skipped: ${files.skipped.get(name) ?? "run the command in the Storybook's folder"}.`,
        };
      const base = BaseStory.of(file, story.reach.trace.story.id);
      if (!base) return { problem: 'The story that reaches it is declared in another file.' };
      const namesake = options.work.length === 0 && namesakeOf(file, story);
      if (namesake)
        return {
          problem: `The file has a story called ${namesake}, which does not show that state. Check its handlers.`,
        };
      const taken = earlier.map((one) => one.name);
      const proving = { stories, checks, preview, earlier, path: files.pathOf(name) };
      return proveStory(base, story, nameFor(file, story, findable, taken), proving);
    }

    for (const one of missing) {
      signal.throwIfAborted();
      progress(`Writing a story for the ${one.state} state of ${one.work.id}`);
      const proven = await prove(one);
      const outcome =
        'story' in proven ? { name: proven.story.name } : secrets.mask({ whyNot: proven.problem, draft: proven.draft });
      offered.push({ file: name, work: secrets.maskText(one.work.id), state: one.state, ...outcome });
      if (!('story' in proven)) continue;
      earlier.push(proven.story);
      text = proven.text;
    }
    if (text) texts.push([file!, text]);
  }
  const unwritten = options.write ? files.writeAll(texts, []) : texts.map(([file]) => file);
  const diffs = texts.map(([file, text]) => diffWithoutSecrets(file.name, file.text, text, secrets).diff);
  const written = texts.flatMap(([file]) => (unwritten.includes(file) ? [] : file.name));
  return { stories: offered, written, diff: diffs.join('') || undefined };
}
