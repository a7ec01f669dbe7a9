import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { interceptApollo } from './apollo';
import { isMockFunction } from './mock-functions';
import { interceptRoutes } from './routers';

/**
 * Lets the run's `callInterceptors` decide on the work that libraries do without a request or a mock function. The
 * returned function says whether `file`, which has the test or the story, has declared routes of its own.
 */
export function interceptLibraries(recorder: Recorder, run: Recording, file: string): () => boolean {
  // A build names its chunk after the file, with another ending.
  const name = file.replace(/^.*[\\/]|\.\w+$/g, '');
  let hasOwnRoutes = false;
  const onRoute = (origin: string, loader: unknown): void =>
    void (hasOwnRoutes ||= isMockFunction(loader) || (name !== '' && origin.includes(name)));
  run.on('end', interceptRoutes(recorder, onRoute));
  interceptApollo(recorder, run);
  return () => hasOwnRoutes;
}
