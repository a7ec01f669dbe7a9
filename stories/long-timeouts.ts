import { configure, getConfig } from '@storybook/test';

/**
 * A `beforeEach` that gives `findBy*` and `waitFor` 8 s, since a busy CI machine can use up the default 1 s by itself.
 * A wait still returns as soon as it succeeds.
 */
export function longTimeouts(): () => void {
  const { asyncUtilTimeout } = getConfig();
  configure({ asyncUtilTimeout: 8000 });
  return () => configure({ asyncUtilTimeout });
}
