import type { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import { interceptApollo } from '../../record/libraries/apollo';
import { interceptRoutes } from '../../record/libraries/routers';

/** Lets the run's `callInterceptors` decide on the work that libraries do without a request or a mock function. */
export function interceptLibraries(recorder: Recorder, run: Recording): void {
  run.on('end', interceptRoutes(recorder));
  interceptApollo(recorder, run);
}
