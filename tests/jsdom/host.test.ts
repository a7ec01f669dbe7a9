import { afterAll, describe, test } from 'vitest';
import { checksFor } from './checks.mjs';
import { scratchProject } from './scratch-project.mjs';

describe.each(['jest', 'vitest'])('under %s', (runner) => {
  const project = scratchProject(runner);
  afterAll(() => project.remove('.'));
  for (const [name, check] of checksFor(runner)) test(name, () => check(project), 240_000);
});
