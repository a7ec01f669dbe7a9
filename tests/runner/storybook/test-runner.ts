import { appendFileSync } from 'node:fs';
import { actTimelineHooks } from 'storybook-addon-act-timeline/test-runner';

declare const jest: { retryTimes(times: number): void };

export default actTimelineHooks({
  setup: () => jest.retryTimes(Number(process.env.RETRIES ?? 0)),
  async preVisit(page, { id }) {
    appendFileSync('hooks.log', `pre ${id}\n`);
    if (await page.evaluate('!__STORYBOOK_PREVIEW__.storyStoreValue')) throw new Error('The preview has no index yet');
  },
  async postVisit(_page, { id }) {
    appendFileSync('hooks.log', `post ${id}\n`);
    if (id.endsWith('--rejected')) throw new Error('Rejected by a hook of the user');
  },
});
