import type { ReactElement } from 'react';
import type { Result } from './report';
import { resultName } from './wording';
import { storyLink } from './route';

export function StoryLink({ result }: { result: Result }): ReactElement {
  const name = resultName(result);
  return result.slot === undefined ? <span>{name}</span> : <a href={storyLink(result.slot, result.story.id)}>{name}</a>;
}
