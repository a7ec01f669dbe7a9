// Apollo's `MockedProvider` answers without a request, so its operations go to the run's `callInterceptors`.
import { interceptCalls } from '../core/calls';
import { patchMethod } from '../core/patch';
import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';

interface Observer {
  next(result: unknown): void;
  error(error: unknown): void;
  complete?(): void;
}

interface Observable {
  subscribe(observer: Observer): unknown;
}

interface Operation {
  operationName?: string;
  variables: unknown;
  query: { definitions: { operation?: string }[] };
}

interface MockLink {
  request(operation: Operation, ...rest: unknown[]): Observable;
  addMockedResponse?: unknown;
}

function interceptLink(recorder: Recorder, run: Recording, link: MockLink): void {
  const undo = patchMethod(link, 'request', (request) => {
    return function (operation, ...rest) {
      const source = request.call(this, operation, ...rest);
      const type = operation.query.definitions.find((one) => one.operation)?.operation;
      if (type === 'subscription') return source;
      const answer: (variables: unknown) => unknown = () =>
        new Promise((next, error) => source.subscribe({ next, error }));
      const label = `${type} ${operation.operationName ?? ''}`.trim();
      const kind = type === 'mutation' ? 'write' : 'read';
      const send = interceptCalls(recorder, answer as (...args: unknown[]) => unknown, () => ({
        owner: link,
        label,
        kind,
      }));
      const Same = source.constructor as new (subscribe: (observer: Observer) => void) => Observable;
      return new Same((observer) => {
        (send(operation.variables) as Promise<unknown>).then(
          (result) => (observer.next(result), observer.complete!()),
          (error: unknown) => observer.error(error),
        );
      });
    };
  });
  run.on('end', undo);
}

/** A hook starts its query in an effect, which runs after the commit that shows us the client. */
export function interceptApollo(recorder: Recorder, run: Recording): void {
  const seen = new WeakSet<MockLink>();
  run.on('commit', () => {
    for (const client of recorder.react!.propsNamed('client')) {
      const { link } = Object(client) as { link?: MockLink };
      if (typeof link?.addMockedResponse !== 'function' || seen.has(link)) continue;
      seen.add(link);
      interceptLink(recorder, run, link);
    }
  });
}
