import { requestName } from '../../trace/describe';
import type { RequestEvent } from '../../trace/events';
import { isToolingPath } from '../../trace/tooling';
import { at } from '../advice/advice';
import { causeLine } from '../analysis/cause-line';
import { pathOf, patternOf } from '../analysis/endpoint';
import { wordsOf } from '../advice/idiom';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy } from '../analysis/trace-index';
import { quote } from '../advice/wait';

const ASSET =
  /\.(a?png|jpe?g|gif|webp|avif|svg|ico|bmp|woff2?|[ot]tf|eot|css|[cm]?[jt]sx?|map|wasm|mp[34]|webm|ogg|wav|vtt|pdf|glb|gltf|lottie|riv)$/i;
const STATIC_FILE = /^\/.*\.(json|geojson|txt|md|csv|xml|html|ya?ml|ftl|po)$/i;
const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'];

/** Whether this is an API request, and not a request for a static asset. */
export function isApplicationRequest({ method, url, status = 200 }: RequestEvent): boolean {
  const path = pathOf(url);
  if (/^(data|blob):/.test(url) || isToolingPath(path)) return false;
  if (method !== 'GET' && method !== 'HEAD') return true;
  return !ASSET.test(path) && !(STATIC_FILE.test(path) && status < 400);
}

function withoutHandler(context: RuleContext, name: string, same: [RequestEvent, ...RequestEvent[]]): Draft {
  const [request] = same;
  const method = METHODS.find((known) => known === request.method.toLowerCase()) ?? 'all';
  const operations = [...new Set(same.flatMap(({ operation }) => operation?.split(', ') ?? []))];
  const handler = operations.length
    ? `graphql.query(…) or graphql.mutation(…) for ${operations.map((operation) => quote(operation)).join(', ')}`
    : `http.${method}(${quote(patternOf(request))}, …)`;
  return {
    message: `No MSW handler answered ${requestName(request)}${request.component ? ` for ${request.component}` : ''}.`,
    events: same,
    count: same.length,
    cause: causeLine(context, request, request.source),
    fix: {
      text: `add ${handler} to the ${wordsOf(context.trace).story}'s handlers; return passthrough() from it to use the real server`,
      imports: [operations.length ? 'graphql' : 'http'],
      location: at(undefined),
    },
    subject: request,
    name: [name],
  };
}

/** Reports requests that never reached MSW. No handler could have answered them, so the story is not at fault. */
function missedByWorker(context: RuleContext, missed: RequestEvent[]): Draft[] {
  const [request] = missed;
  if (!request) return [];
  return [
    {
      message: `MSW was started, but its worker did not intercept ${requestName(request)}, so no handler was asked.`,
      events: missed,
      count: missed.length,
      cause: causeLine(context, request, request.source),
      fix: {
        text: "reload the page; if that does not help, check that the worker's scope includes the page and that DevTools does not bypass service workers",
      },
      subject: {},
      name: ['worker'],
      library: 'msw',
    },
  ];
}

export const unhandledRequest: Rule<'unhandled-request'> = {
  id: 'unhandled-request',
  severity: 'error',
  check(context) {
    const requests = context
      .of('request')
      .filter((request) => isApplicationRequest(request) && context.isOpen(request));
    const unhandled = requests.filter(({ msw }) => msw === 'unhandled');
    const missed = requests.filter(({ missedMsw }) => missedMsw);
    const groups = [...groupBy(unhandled, (request) => `${request.method} ${patternOf(request)}`)];
    return [...missedByWorker(context, missed), ...groups.map(([name, same]) => withoutHandler(context, name, same))];
  },
};
