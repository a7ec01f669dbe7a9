import type { Page } from 'playwright';
import { actTimelineHooks } from 'storybook-addon-act-timeline/test-runner';

const rate = Number(process.env.STABILITY_CPU_RATE);
const throttled = new WeakSet<Page>();

export default actTimelineHooks({
  outputDir: process.env.STABILITY_OUTPUT,
  async preVisit(page) {
    if (rate === 1 || throttled.has(page)) return;
    throttled.add(page);
    const session = await page.context().newCDPSession(page);
    await session.send('Emulation.setCPUThrottlingRate', { rate });
  },
});
