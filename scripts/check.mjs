// `npm run check`: lint, types and unit tests.
import { CHECKS } from './test/checks.mjs';
import { exitWith } from './test/processes.mjs';
import { onEveryCore, outcomes } from './test/stages.mjs';

await exitWith(async () => {
  await onEveryCore(CHECKS);
  return outcomes.every(({ passed }) => passed) ? 0 : 1;
});
