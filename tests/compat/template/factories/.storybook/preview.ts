import addonDocs from '@storybook/addon-docs';
import { definePreview } from '@storybook/react-vite';
import { delay, http, HttpResponse } from 'msw';
import addonMsw from 'msw-storybook-addon';
import actTimeline from 'storybook-addon-act-timeline';

export default definePreview({
  addons: [addonDocs(), addonMsw(), actTimeline()],
  parameters: { actTimeline: { test: 'error', settle: 5000 } },
  beforeEach({ msw }) {
    msw.use(
      http.get('/api/user.json', async () => {
        await delay(20);
        return HttpResponse.json({ name: 'Ada Park' });
      }),
    );
  },
});
