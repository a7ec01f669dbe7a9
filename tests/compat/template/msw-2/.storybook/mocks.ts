import { http, HttpResponse } from 'msw';
import { initialize, mswLoader } from 'msw-storybook-addon';

initialize({ quiet: true, onUnhandledRequest: 'bypass' }, [
  http.get('/api/user.json', () => HttpResponse.json({ name: 'Ada Park' })),
]);

export const mocks = { loaders: [mswLoader] };
