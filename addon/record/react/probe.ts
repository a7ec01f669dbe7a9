import type { ReactView } from '../core/library';
import { patchValue, undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';
import { contextOfFiber } from './contexts';
import { addToDevTools } from './devtools-hook';
import { currentFiber, findElements, currentRefFiber, isOuterProvider, mountedFibers } from './instances';
import { handlersOf, handles, type Fiber, type ReactModule } from './internals';
import { reactLibrary } from './library';
import { connectModule } from './renderers';
import { isSuspended, hasWorkAhead } from './roots';
import { ReactState } from './state';

const viewOf = (react: ReactState): ReactView => ({
  connect: (module) => connectModule(react, module as ReactModule),
  fiberAtWork: () => currentFiber(react) ?? currentRefFiber(react),
  contextOf: (run, fiber) => contextOfFiber(react, run, fiber as Fiber),
  recentCommit(run, ms) {
    const commit = react.lastCommit?.run === run.key ? react.lastCommit.cause?.() : undefined;
    return commit && run.now() - commit.at <= ms ? react.lastCommit : undefined;
  },
  handles,
  handlersOf,
  ownerOfSetter: (setter) => react.setterOwners.get(setter),
  isBusy: () => hasWorkAhead(react),
  isSuspended: (run) => isSuspended(react, run),
  elementsOf: (instance) => findElements(react, instance),
  propsNamed: (name) =>
    mountedFibers(react)
      .map(({ memoizedProps }) => memoizedProps?.[name])
      .filter((value) => value !== undefined),
  isOuterProvider: (instance) => isOuterProvider(react, instance),
  noteOpenActs() {
    const open = react.actQueues.map((current) => current());
    return () => open.some((queue, at) => queue && queue === react.actQueues[at]!());
  },
});

/** Install this before React loads, because React looks for the DevTools hook only then. */
export const reactProbe: Probe = {
  name: 'React',
  install(recorder) {
    const react = new ReactState(recorder);
    react.undos.push(
      patchValue(recorder, 'react', viewOf(react)),
      recorder.addLibrary(reactLibrary(react)),
      recorder.onRun((run) => run.on('end', () => react.forgetRun())),
      addToDevTools(react),
    );
    return undoAll(react.undos);
  },
};
