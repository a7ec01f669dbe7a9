import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { interceptApollo } from './apollo';
import { interceptRoutes } from './routers';

/** Lets the run's `callInterceptors` decide on the work that libraries do without a request or a mock function. */
export function interceptLibraries(recorder: Recorder, run: Recording): void {
  run.on('end', interceptRoutes(recorder));
  interceptApollo(recorder, run);
}
