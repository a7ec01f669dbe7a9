import type { RequestEvent } from '../../trace/events';

export const pathOf = (url: string): string => url.split(/[?#]/, 1)[0]!;

const ID = /(?<=\/)(\d+|(?=[\w-]*\d)[\w-]{8,})(?=\/|$)/g;

/** A request's path as an MSW handler would write it, with `:id` for parts that differ from run to run. */
export function patternOf({ url }: RequestEvent): string {
  const [, origin = '', path = ''] = /^([a-z]+:\/\/[^/]*)?(.*)$/is.exec(pathOf(url))!;
  let ids = 0;
  return origin + path.replace(ID, () => (++ids === 1 ? ':id' : `:id${ids}`));
}
