import type { Preview } from '@storybook/react';
import { initialize, mswLoader } from 'msw-storybook-addon';
import '../components/styles.css';

initialize({ quiet: true, serviceWorker: { url: './mockServiceWorker.js' } });

const preview: Preview = {
  loaders: [mswLoader],
  parameters: {
    actTimeline: { test: 'error' },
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
