// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { errorProbe } from './errors';

test('uncaught errors and rejections are recorded, without the DOM that Testing Library appends', () => {
  const { events } = recording(errorProbe);
  window.dispatchEvent(new ErrorEvent('error', { error: new Error('Not found\n\nIgnored nodes: script\n<body />') }));
  window.dispatchEvent(Object.assign(new Event('unhandledrejection'), { reason: { code: 7 } }));
  expect(events('error')).toMatchObject([
    { type: 'uncaught', message: 'Not found', cause: events('phase')[0].id },
    { type: 'rejection', message: '{code: 7}' },
  ]);
});
