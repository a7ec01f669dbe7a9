import type { Preview } from '@storybook/react';
import { initialize, mswLoader } from 'msw-storybook-addon';
import { lazy } from 'react';
import '../components/styles.css';

initialize({
  quiet: true,
  serviceWorker: { url: './mockServiceWorker.js' },
  onUnhandledRequest({ url }, print) {
    // The rest are Storybook's own, such as its index.
    if (new URL(url).pathname.startsWith('/api/')) print.warning();
  },
});

const preview: Preview = {
  tags: ['autodocs'],
  loaders: [mswLoader],
  parameters: {
    actTimeline: { test: 'error' },
    // Lazy, so that running a story does not load Storybook's docs blocks.
    docs: {
      page: lazy(() => import('../stories/docs/CataloguePage')),
      components: { a: lazy(() => import('../stories/docs/Link')) },
    },
    options: {
      storySort: {
        order: [
          'Introduction',
          'Guides',
          [
            'Act and the five verdicts',
            'Which wait to use',
            'When explicit act is right',
            'Loading, error and empty states',
            'Effects and custom hooks',
            'Coming from Jest',
          ],
          'Components',
          ['Counter', 'PostTitle', 'Posts', 'UserProfile'],
          'Pitfalls',
        ],
      },
    },
  },
};

export default preview;
