import type { Recording } from '../record/core/recording';
import { IDLE_HOLD, startHold, type Hold } from './hold';
import { madeRequest, type MadeRequest } from './made-request';
import { matcherFor, type RequestPattern } from './request-pattern';
import { syncCall } from './toolkit-call';

/** The holds created while the story loaded. `beforeEach` runs again when args change, and must get the same holds. */
const setUp = new WeakMap<Recording, Map<string, Hold>>();

/** The application's fetch and XHR requests, with or without MSW. Patterns are written as in MSW. */
export const network = {
  /** Holds the responses to matching requests that start from now on. */
  hold(pattern: RequestPattern): Hold {
    const hold = syncCall('network.hold', [pattern], (tools) => {
      const { run } = tools;
      const early = setUp.get(run) ?? new Map<string, Hold>();
      setUp.set(run, early);
      const made = (run.reloading && early.get(String(pattern))) || startHold(pattern, tools);
      if (run.play === 'not-started') early.set(String(pattern), made);
      return made;
    });
    return hold ?? IDLE_HOLD;
  },

  /** The story's requests so far, oldest first. */
  requests(pattern?: RequestPattern): MadeRequest[] {
    const requests = syncCall('network.requests', [pattern], ({ run }) =>
      run.requests.filter(pattern === undefined ? () => true : matcherFor(pattern, document.baseURI)).map(madeRequest),
    );
    return requests ?? [];
  },
};
