import { pathToRegexp } from 'path-to-regexp';

/** `'GET /api/users/:id'`, `'/api/*'`, `'https://example.com/posts?page=2'`, or a RegExp for the URL without its query. */
export type RequestPattern = string | RegExp;

type RequestMatcher = (request: { method: string; url: string }) => boolean;

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'ALL'];
const EXAMPLE = "Write it as in 'GET /api/users/:id'.";

/** MSW's paths use path-to-regexp syntax, except for a bare `*` and the colons of a scheme or a port. */
function compile(path: string, base: string): RegExp {
  const isWhole = /^(\*|[a-z][\w+.-]*:\/\/)/i.test(path);
  const { origin, protocol, pathname } = new URL(base);
  const folder = pathname.slice(0, pathname.lastIndexOf('/') + 1);
  const url = isWhole
    ? path
    : path.startsWith('//')
      ? protocol + path
      : origin + (path.startsWith('/') ? path : folder + path.replace(/^\.\//, ''));
  const source = url
    .replace(/(:[a-z_]\w*\*)|\*+/gi, (_, repeated?: string) => repeated ?? '(.*)')
    .replace(/:(?=\/\/|\d+(\/|$))/g, '\\:');
  return pathToRegexp(source);
}

const decoded = (url: string): string => {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
};

/** `base` is the page's URL. */
export function matcherFor(pattern: RequestPattern, base: string): RequestMatcher {
  const bare = (url: string): string => url.replace(/[?#].*/s, '');
  if (pattern instanceof RegExp) return ({ url }) => bare(url).search(pattern) >= 0;
  if (typeof pattern !== 'string' || !pattern.trim())
    throw new TypeError(`A request pattern is text or a RegExp. ${EXAMPLE}`);

  const [, method = 'ALL', target = ''] = /^(?:([a-z]+)\s+)?(.*)$/is.exec(pattern.trim())!;
  if (!METHODS.includes(method.toUpperCase()))
    throw new TypeError(`"${method}" in "${pattern}" is not an HTTP method. ${EXAMPLE}`);
  if (METHODS.includes(target)) throw new TypeError(`"${pattern}" has no path. ${EXAMPLE}`);
  // A question mark can also make a parameter optional.
  const [path = '', search] = target.split(/\?(?=[^/?]*=)/, 2);
  let regexp: RegExp;
  try {
    regexp = compile(path, base);
  } catch (error) {
    throw new TypeError(`"${pattern}" is not a valid path: ${(error as Error).message}. ${EXAMPLE}`, { cause: error });
  }
  const wanted = [...new URLSearchParams(search)];
  return (request) =>
    ['ALL', request.method].includes(method.toUpperCase()) &&
    (regexp.test(bare(request.url)) || regexp.test(decoded(bare(request.url)))) &&
    wanted.every(([key, value]) => new URL(request.url).searchParams.getAll(key).includes(value));
}
