// Names each request and call of a run in a way that another run can match.
import type { Recording } from '../../record/core/recording';
import type { AppCall, AppRequest, AppWork, Decision } from '../../record/core/request';
import { pathOf } from '../../trace/failure';
import type { WorkFacts } from '../../trace/trial';
import { listsIn } from './lists';

export interface NamedWork {
  work: AppWork;
  facts: WorkFacts;
  /** The mock or the arg. Many of those have no name. */
  owner?: object;
  /** Tells the uses of one function apart, such as the commands that `invoke` is given. */
  topic?: string;
  /** Equal for work that was given the same data. */
  data: string;
  args: readonly unknown[];
}

const MUTATION = /(?:"query"\s*:\s*"|\}|\\n)(?:\s|\\n)*mutation\b/;
const ADDRESS = /^(\/|https?:\/\/)/;

function ofHttp(method: string, url: string, body: unknown, operation?: string): Pick<WorkFacts, 'name' | 'kind'> {
  const path = pathOf({ url });
  // The text of a persisted query is not sent, so it may be a mutation.
  const isQuery = operation !== undefined && typeof body === 'string' && /"query"/.test(body) && !MUTATION.test(body);
  const kind = /^(GET|HEAD)$/.test(method) || isQuery ? 'read' : 'write';
  return { name: operation === undefined ? `${method} ${path}` : `${operation} at ${path}`, kind };
}

function ofCall(
  run: Recording,
  { label, kind, args: [first, init], isFetch }: AppCall,
): Pick<WorkFacts, 'name' | 'kind'> {
  if (kind) return { name: label, kind };
  const { url = first, method: own } = Object(first) as { url?: unknown; method?: string };
  const address = run.redact(typeof url === 'string' || url instanceof URL ? String(url) : '');
  if (isFetch) return ofHttp((Object(init).method ?? own ?? 'GET').toUpperCase(), address, undefined);
  return { name: ADDRESS.test(address) ? label.replace(/\(\)$/, () => `(${pathOf({ url: address })})`) : label };
}

/** Returns the facts of the run's work so far. `decide` is called as each piece begins. */
export function watchWork(run: Recording, decide: (named: NamedWork) => Promise<Decision> | undefined): WorkFacts[] {
  const all: WorkFacts[] = [];
  const counts = new Map<string, number>();
  function add(
    work: AppWork,
    named: Pick<WorkFacts, 'name' | 'kind' | 'fromTest'>,
    more: Omit<NamedWork, 'work' | 'facts'>,
  ): Promise<Decision> | undefined {
    const nth = (counts.get(named.name) ?? 0) + 1;
    counts.set(named.name, nth);
    const facts: WorkFacts = { event: work.event.id, ...named, nth };
    all.push(facts);
    work.rewrite = (body) => {
      const lists = listsIn(body);
      if (named.kind && (Object(body) as { errors?: unknown[] }).errors?.length) facts.hasErrors = true;
      if (lists.length > 0) facts.lists = lists.some(({ length }) => length > 0) ? 'full' : 'empty';
      return body;
    };
    return decide({ work, facts, ...more });
  }
  run.interceptors.add((request: AppRequest) => {
    const { method, url, operation, digest } = request.event;
    if (/^(data|blob):/.test(url)) return undefined;
    return add(request, ofHttp(method, url, request.body, operation), { data: `${url} ${digest}`, args: [] });
  });
  run.callInterceptors.add((call) => {
    const { owner, args, isFetch } = call;
    const topic = !isFetch && typeof args[0] === 'string' && !/\d/.test(args[0]) ? pathOf({ url: args[0] }) : undefined;
    return add(
      call,
      { ...ofCall(run, call), fromTest: call.isFromTest || undefined },
      { owner, topic, args, data: args.map((arg) => run.preview(arg)).join() },
    );
  });
  return all;
}
