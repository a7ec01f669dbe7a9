// Names a missing story, and writes it into the text of its file.
import MagicString from 'magic-string';
import type { Wait } from '../../diagnose/advice/wait';
import type { MissingStory } from '../../flow/sweep/missing-stories';
import { importEdits, type Import } from '../imports';
import type { SourceFile } from '../source-file';
import type { BaseStory } from './base-story';
import { Code } from './code';
import { playWith } from './hooks';
import type { SetUp } from './set-ups';

export interface StoryName {
  /** The name of its export. */
  name: string;
  /** The name to show, if Storybook would make another of `name`. */
  title?: string;
}

export interface NewStory extends StoryName {
  text: string;
  imports: Import[];
  /** Where it goes in the file's text. */
  at: number;
}

const STATE_NAMES = { loading: 'Loading', error: 'Error', empty: 'Empty', offline: 'NetworkError' };
const VERBS: Record<string, string> = { POST: 'save', PUT: 'update', PATCH: 'update', DELETE: 'delete' };

const wordsOf = (text: string): string[] => text.match(/[A-Z]?[a-z]+|[A-Z]{2,}(?![a-z])|\d+/g) ?? [];
const pascalCase = (words: string[]): string =>
  words.map((word) => word[0]!.toUpperCase() + word.slice(1).toLowerCase()).join('');

/** What Storybook makes of an export's name, in the story's id. */
export const idOf = (name: string): string => wordsOf(name).join('-').toLowerCase();

/** `LowStock` for `GET /api/low-stock`, and `SaveOrders` for `POST /api/orders`. */
function subjectOf({ reach: { name, event, facts } }: MissingStory): string {
  const isPath = event.kind === 'request' && !event.operation;
  const parts = isPath ? name.split('/') : name.replace(/\(.*| at .*/s, '').split('.');
  const last = wordsOf(parts.findLast((part) => /^[A-Za-z]{2}/.test(part)) ?? '');
  const words = last.filter((word, at) => /^\D{2}/.test(word) && !(at === 0 && /^(on|get|fetch)$/i.test(word)));
  const isWrite = isPath && facts.kind === 'write';
  return pascalCase([...(isWrite && words.length < 2 ? wordsOf(VERBS[event.method] ?? '') : []), ...words]);
}

/** `all` are the file's missing stories, and `taken` the names that have been given to some of them. */
export function nameFor(file: SourceFile, story: MissingStory, all: MissingStory[], taken: string[]): StoryName {
  const used = [...file.ofType('Identifier').filter((node) => !file.isProperty(node)), ...file.ofType('JSXIdentifier')];
  const isFree = (name: string): boolean => !taken.includes(name) && !used.some((node) => node.name === name);
  const state = STATE_NAMES[story.state];
  const alike = all.filter((one) => one.state === story.state);
  const isExported = file
    .ofType('ExportNamedDeclaration')
    .some((node) => new RegExp(`^export \\w+ ${state}\\b`).test(file.textOf(node)));
  if (alike.length === 1 && !isExported) {
    // An export called `Error` would hide the class from a function that has to reject.
    const needsClass = story.state === 'error' && story.reach.event.kind === 'task';
    if (isFree(state) && !needsClass) return { name: state };
    if (isFree(`${state}State`)) return { name: `${state}State`, title: wordsOf(state).join(' ') };
  }
  const name = `${subjectOf(story) || 'Request'}${state}`;
  for (let count = 1; ; count++)
    if (isFree(count > 1 ? name + count : name)) return { name: count > 1 ? name + count : name };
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
