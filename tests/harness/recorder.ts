// For unit tests under jsdom: a recorder with some probes, and a run whose play function has begun.
import { onTestFinished } from 'vitest';
import { readParameters } from '../../addon/diagnose/parameters';
import { createAsyncContext } from '../../addon/record/core/async-context';
import { currentContext } from '../../addon/record/core/causes';
import { Recorder, type Probe } from '../../addon/record/core/recorder';
import { Locator } from '../../addon/record/locate/locator';
import { Session } from '../../addon/session/session';
import { eventsOf } from '../../addon/trace/queries';

/** Vitest runs each file as it is written, line for line, and its stacks say so. */
export const sources = {
  isLibrary: async (url) => url.includes('node_modules') || !url.includes('.test.'),
  textOf: () => undefined,
  packageAt: async () => undefined,
  placeOf: async ({ url, line, column }) => ({ file: url.split('/').at(-1), line, column, lines: () => [] }),
};

export function recording(...probes: Probe[]) {
  const recorder = new Recorder(createAsyncContext());
  const uninstall = recorder.install(probes);
  const locator = new Locator(recorder, sources);
  let session: Session;

  function begin(id: string, parameters = {}) {
    void session?.phases.end();
    const mount = { story: { id, title: 'Unit', name: id } };
    const settings = readParameters(parameters);
    session = new Session({ recorder, locator, settings, mount, canvas: document.body, isMounted: true });
    session.phases.play();
    return session;
  }

  onTestFinished(() => {
    void session.phases.end();
    uninstall();
    document.body.replaceChildren();
  });

  return {
    recorder,
    uninstall,
    begin,
    session: begin('first'),
    run: session.run,
    events: (kind) => eventsOf(session.run, kind),
    /** The event that the running code follows from. */
    cause: () => currentContext(recorder).cause?.(),
    /** Runs code as the application's, or with these fields in its context. */
    inApp: (work, fields = {}) => recorder.contexts.within({ owner: 'app', run: session.run.key, ...fields }, work),
    sleep: recorder.natives.sleep,
  };
}
