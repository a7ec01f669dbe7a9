import { expect, test } from 'vitest';
import { operationOf } from './graphql';

const url = new URL('http://localhost/graphql');

test.each([
  [{ operationName: 'Menu', query: 'query Menu { a } query Other { b }' }, 'Menu'],
  [{ query: 'fragment F on Dish { id }\nmutation Order($id: ID) { order }' }, 'Order'],
  [{ operationName: 'Menu', extensions: { persistedQuery: {} } }, 'Menu'],
  [[{ query: 'query A { a }' }, { query: 'query B { b }' }], 'A, B'],
  [{ query: '{ menu }' }, undefined],
  [{ query: 'a query about soup' }, undefined],
])('%j is the operation %s', (body, name) => expect(operationOf(url, JSON.stringify(body))).toBe(name));

test('a GET request has it in its URL', () => {
  expect(operationOf(new URL('?query=query+Menu+{a}', url), undefined)).toBe('Menu');
});
