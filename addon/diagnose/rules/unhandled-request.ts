import { requestName } from '../../trace/describe';
import type { RequestEvent } from '../../trace/events';
import { isToolingPath } from '../../trace/tooling';
import { at } from '../advice';
import { causeLine } from '../cause-line';
import { pathOf, patternOf } from '../endpoint';
import { wordsOf } from '../idiom';
import type { Draft, Rule } from '../rule';
import { groupBy } from '../trace-index';
import { quote } from '../advice/wait';

const ASSET =
  /\.(a?png|jpe?g|gif|webp|avif|svg|ico|bmp|woff2?|[ot]tf|eot|css|[cm]?[jt]sx?|map|wasm|mp[34]|webm|ogg|wav|vtt|pdf|glb|gltf|lottie|riv)$/i;
const STATIC_FILE = /^\/.*\.(json|geojson|txt|md|csv|xml|html|ya?ml|ftl|po)$/i;
const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'];

/** The application asked a server for this, and not for a file that goes with its code. */
export function isApplicationRequest({ method, url, status = 200 }: RequestEvent): boolean {
  const path = pathOf(url);
  if (/^(data|blob):/.test(url) || isToolingPath(path)) return false;
  if (method !== 'GET' && method !== 'HEAD') return true;
  return !ASSET.test(path) && !(STATIC_FILE.test(path) && status < 400);
}

export const unhandledRequest: Rule<'unhandled-request'> = {
  id: 'unhandled-request',
  severity: 'error',
  check(context) {
    const unhandled = context
      .of('request')
      .filter((request) => request.msw === 'unhandled' && isApplicationRequest(request) && context.isOpen(request));
    return [...groupBy(unhandled, (request) => `${request.method} ${patternOf(request)}`)].map(
      ([name, same]): Draft => {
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
            spot: at(undefined),
          },
          subject: request,
          name: [name],
        };
      },
    );
  },
};
