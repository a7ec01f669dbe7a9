// axios-mock-adapter answers without a request, so its answers go to the run's `callInterceptors`.
import { pathOf } from '../../trace/failure';
import { interceptCalls } from '../core/calls';
import { rejection } from '../core/failed-results';
import { patchMethod } from '../core/patch';
import type { Recorder } from '../core/recorder';
import type { Callee } from '../core/request';

interface Config {
  method?: string;
  url?: string;
  data?: unknown;
}

type Adapter = (config: Config) => Promise<{ data: unknown }>;

function calleeOf(owner: object, config: Config): Callee {
  const { method = 'get', url = '' } = config;
  function errorFor(status?: number): Error {
    const error = Object.assign(status ? rejection(status) : new Error('Network Error'), {
      isAxiosError: true,
      config,
    });
    const { response } = error as { response?: object };
    return Object.assign(
      error,
      response ? { response: { ...response, headers: {}, config } } : { code: 'ERR_NETWORK' },
    );
  }
  const label = `${method.toUpperCase()} ${pathOf({ url })}`;
  return { owner, label, kind: /^(get|head)$/i.test(method) ? 'read' : 'write', errorFor };
}

/** `MockAdapter` is the module's export. */
export function interceptMockAdapter(recorder: Recorder, MockAdapter: object): void {
  patchMethod((MockAdapter as { prototype?: { adapter(): Adapter } }).prototype, 'adapter', (create) => {
    return function () {
      const adapter = create.call(this);
      return (config) => {
        let response: object;
        const ask = (): Promise<unknown> => adapter(config).then((answer) => ((response = answer), answer.data));
        const send = interceptCalls(recorder, ask as (...args: unknown[]) => unknown, () => calleeOf(this, config));
        return (send(config.url, config.data) as Promise<unknown>).then((data) => ({ ...response, data }));
      };
    };
  });
}
