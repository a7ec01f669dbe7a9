// An application may show a failure through a toast library whose container the test has not rendered. Nothing on the
// page tells of that, but V8's coverage does: a React library runs that had not run before.
import { readFileSync } from 'node:fs';
import type { Profiler, Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** The folder of the package that a script belongs to. */
const folderOf = (url: string): string | undefined =>
  /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(url.startsWith('file:') ? fileURLToPath(url) : url)?.[0];

function reactLibraryIn(folder: string): string | undefined {
  try {
    const manifest = readFileSync(`${folder}/package.json`, 'utf8');
    const { name, peerDependencies } = JSON.parse(manifest) as { name: string; peerDependencies?: { react?: string } };
    return peerDependencies?.react && !/^(react-dom|@testing-library\/|storybook-addon-act-timeline)/.test(name)
      ? name
      : undefined;
  } catch {
    return undefined;
  }
}

export class WokenLibraries {
  private readonly session: Session;

  /** Throws if Node was built without the inspector. */
  constructor() {
    const inspector = createRequire(import.meta.url)('node:inspector') as { Session: typeof Session };
    this.session = new inspector.Session();
    this.session.connect();
    this.session.post('Profiler.enable');
    this.session.post('Profiler.startPreciseCoverage', { callCount: true });
  }

  /** Returns a function that names the React libraries which have run since this call, but not since `forget`. */
  watch(): () => string[] {
    const earlier = this.take();
    return () =>
      [...this.take()].filter((folder) => !earlier.has(folder)).flatMap((folder) => reactLibraryIn(folder) ?? []);
  }

  forget(): void {
    this.take();
  }

  /** The packages that have run since the last call. A session in the same thread answers at once. */
  private take(): Set<string> {
    let scripts: Profiler.ScriptCoverage[] = [];
    this.session.post('Profiler.takePreciseCoverage', (_, taken) => (scripts = taken?.result ?? []));
    const ran = scripts.filter(({ functions }) => functions.some(({ ranges }) => ranges[0]!.count > 0));
    return new Set(ran.flatMap(({ url }) => folderOf(url) ?? []));
  }
}
