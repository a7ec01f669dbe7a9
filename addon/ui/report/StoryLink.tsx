import type { ReactElement } from 'react';
import type { Result } from './report';
import { resultName } from './wording';
import { storyLink } from './route';

export const StoryLink = ({ result }: { result: Result }): ReactElement => (
  <a href={storyLink(result)}>{resultName(result)}</a>
);
