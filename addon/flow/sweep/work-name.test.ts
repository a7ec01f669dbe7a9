import { expect, test } from 'vitest';
import { nameOfWork } from './work-name';

test.each([
  ['http://localhost:4466/api/users/42?page=2', 'GET /api/users/*'],
  ['/api/v2/orders/ord-7/items/a1b2', 'GET /api/v2/orders/*/items/*'],
  ['/apis/metrics.k8s.io/v1beta1/2fa', 'GET /apis/metrics.k8s.io/v1beta1/2fa'],
])('%s is called %s', (url, name) => {
  expect(nameOfWork({ kind: 'request', method: 'GET', url })).toBe(name);
});
