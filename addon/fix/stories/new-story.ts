// Writes a missing story into the text of its file.
import MagicString from 'magic-string';
import type { Wait } from '../../diagnose/advice/wait';
import type { MissingStory } from '../../flow/sweep/missing-stories';
import { importEdits, type Import } from '../imports';
import type { SourceFile } from '../source-file';
import type { BaseStory } from './base-story';
import { Code } from './code';
import { playWith } from './hooks';
import type { SetUp } from './set-ups';
import { idOf, wordsOf, type StoryName } from './story-name';

export interface NewStory extends StoryName {
  text: string;
  imports: Import[];
  /** Where it goes in the file's text. */
  at: number;
}

/** Undefined if the actions that start the work cannot be copied from the base story. */
export function newStory(
  base: BaseStory,
  story: MissingStory,
  named: StoryName,
  setUp: SetUp,
  waits: Wait[],
): NewStory | undefined {
  const code = new Code(base.file);
  const members = setUp(code);
  const play = playWith(code, base, story.reach, waits);
  if (!play) return undefined;
  // A name that the base story has would be inherited with the rest.
  const hasOwnName = idOf(story.reach.trace.story.name.replaceAll(' ', '_')) !== idOf(base.name);
  const title = named.title ?? (hasOwnName ? wordsOf(named.name).join(' ') : undefined);
  const text = base.declare(code, named.name, members.set('play', play), title);
  return { ...named, text, imports: code.imports, at: base.end };
}

/** The file's text with these stories. */
export function withStories(file: SourceFile, stories: readonly NewStory[]): string {
  const text = new MagicString(file.text);
  const imports = stories.flatMap((story) => story.imports);
  for (const edit of importEdits(file, imports)) text.appendLeft(edit.start, edit.text);
  for (const story of stories) text.appendLeft(story.at, `\n\n${story.text}`.replaceAll('\n', file.eol));
  return text.toString();
}
