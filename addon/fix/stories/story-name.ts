// Names a missing story.
import type { MissingStory } from '../../flow/sweep/missing-stories';
import type { SourceFile } from '../source-file';

export interface StoryName {
  /** The name of its export. */
  name: string;
  /** The name to show, if Storybook would make another of `name`. */
  title?: string;
}

const STATE_NAMES = { loading: 'Loading', error: 'Error', empty: 'Empty', offline: 'NetworkError' };
const VERBS: Record<string, string> = { POST: 'save', PUT: 'update', PATCH: 'update', DELETE: 'delete' };

export const wordsOf = (text: string): string[] => text.match(/[A-Z]?[a-z]+|[A-Z]{2,}(?![a-z])|\d+/g) ?? [];
const pascalCase = (words: string[]): string =>
  words.map((word) => word[0]!.toUpperCase() + word.slice(1).toLowerCase()).join('');

/** What Storybook makes of an export's name, in the story's id. */
export const idOf = (name: string): string => wordsOf(name).join('-').toLowerCase();

const singular = (word: string): string => word.replace(/ies$/, 'y').replace(/(?<![su])s$/, '');

/** `LowStock` for `GET /api/low-stock`, `Order` for `GET /api/orders/7`, and `SaveOrder` for `POST /api/orders`. */
function subjectOf({ reach: { name, event, facts, trace } }: MissingStory): string {
  const isPath = event.kind === 'request' && !event.operation;
  const parts = isPath ? name.split('/') : name.replace(/\(.*| at .*/s, '').split('.');
  const last = parts.findLast((part) => /^[A-Za-z][A-Za-z_-]+(\.json)?$/.test(part))?.replace('.json', '') ?? '';
  const words = wordsOf(last).filter((word, at) => word.length > 1 && !(at === 0 && /^(on|get|fetch)$/i.test(word)));
  if (!isPath) return pascalCase(words);
  const isWrite = facts.kind === 'write';
  const isOne = isWrite || !name.replace(/(\.json)?\/?$/, '').endsWith(last);
  // A path that is only ever written to, and is no plural, is a verb itself, as `/login` is.
  const isRead = trace.sweep!.work.some((one) => one.name === facts.name.replace(/^\w+/, 'GET'));
  const verb = isWrite && (isRead || singular(last) !== last) ? wordsOf(VERBS[event.method] ?? '') : [];
  return pascalCase([...verb, ...words.map((word, at) => (isOne && at === words.length - 1 ? singular(word) : word))]);
}

const isExported = (file: SourceFile, name: string): boolean =>
  file.ofType('ExportNamedDeclaration').some((node) => new RegExp(`^export \\w+ ${name}\\b`).test(file.textOf(node)));

/** A story that is meant to show this state already, judging by its name, since the component has no other work. */
export function namesakeOf(file: SourceFile, { state, reach }: MissingStory): string | undefined {
  const isAlone = reach.trace.sweep!.work.every(({ name }) => name === reach.facts.name);
  return isAlone && isExported(file, STATE_NAMES[state]) ? STATE_NAMES[state] : undefined;
}

/** `all` are the file's missing stories, and `taken` the names that have been given to some of them. */
export function nameFor(file: SourceFile, story: MissingStory, all: MissingStory[], taken: string[]): StoryName {
  const used = [...file.ofType('Identifier').filter((node) => !file.isProperty(node)), ...file.ofType('JSXIdentifier')];
  const isFree = (name: string): boolean => !taken.includes(name) && !used.some((node) => node.name === name);
  const state = STATE_NAMES[story.state];
  if (all.every(({ work }) => work === story.work) && !isExported(file, state)) {
    // An export called `Error` would hide the class from a function that has to reject.
    const needsClass = story.state === 'error' && story.reach.event.kind === 'task';
    if (isFree(state) && !needsClass) return { name: state };
    if (isFree(`${state}State`)) return { name: `${state}State`, title: wordsOf(state).join(' ') };
  }
  const name = `${subjectOf(story) || 'Request'}${state}`;
  for (let count = 1; ; count++) {
    const numbered = count > 1 ? name + count : name;
    if (isFree(numbered)) return { name: numbered };
  }
}
