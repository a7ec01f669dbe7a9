import { explained } from '../record/core/failed-results';
import type { Recording } from '../record/core/recording';
import type { AppRequest } from '../record/core/request';
import { causeChain } from '../trace/queries';
import { isTo, type Failure } from '../trace/failure';

/** The same request again, as StrictMode or a second component makes it. A body that is not known yet may be another. */
const isCopy = (request: AppRequest, first: AppRequest): boolean =>
  request.url === first.url &&
  request.event.digest === first.event.digest &&
  (request.method === 'GET' || first.event.digest !== undefined);

const mayBeRetry = ({ event }: AppRequest, { event: first }: AppRequest, run: Recording): boolean =>
  causeChain(run, event, 100).includes(first);

/** Fails one request or call of a run and each retry of it, without sending a request. Resolves when the first has failed. */
export function failRequest(run: Recording, failure: Failure): Promise<void> {
  let seen = 0;
  let first: AppRequest | undefined;
  return new Promise((resolve) => {
    run.callInterceptors.add(({ event, ended }) => {
      if (!isTo(event, failure) || ++seen < failure.nth) return undefined;
      void ended.then(resolve);
      return 'fail';
    });
    run.interceptors.add((request) => {
      if (!isTo(request.event, failure)) return undefined;
      if (++seen === failure.nth) first = request;
      if (!first || (request !== first && !isCopy(request, first) && !mayBeRetry(request, first, run)))
        return undefined;
      void request.ended.then(() => request.event.outcome !== 'aborted' && resolve());
      return failure.as === 'offline' ? 'fail' : explained(failure.as);
    });
  });
}
