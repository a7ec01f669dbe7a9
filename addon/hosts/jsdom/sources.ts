import { readFileSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { framesOf, type Frame } from '../../record/locate/frames';
import { packageOf } from '../../record/locate/project-path';
import { OWN_PACKAGE, type Place, type Sources } from '../../record/locate/sources';
import { decode } from '../../trace/decode';

const pathOf = (url: string): string => (url.startsWith('file:') ? fileURLToPath(url) : url.replace(/\?.*/, ''));

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** What V8 would hand to `Error.prepareStackTrace` for this frame. Those who map it copy the prototype's methods. */
function callSiteOf({ url, line, column }: Frame): NodeJS.CallSite {
  const answers = {
    ...{ getFileName: url, getScriptNameOrSourceURL: url, getLineNumber: line, getColumnNumber: column },
    ...{ getFunctionName: 'frame', getMethodName: null, getTypeName: null, getEvalOrigin: undefined },
    ...{ isToplevel: true, isNative: false, isEval: false, isConstructor: false, isAsync: false, isPromiseAll: false },
    toString: `frame (${url}:${line}:${column})`,
  };
  return Object.create(Object.fromEntries(Object.entries(answers).map(([name, value]) => [name, () => value])));
}

/** Jest and Vitest each map the stacks of errors to the source. This asks them about one frame at a time. */
export class RunnerSources implements Sources {
  private readonly prepareStackTrace = Error.prepareStackTrace;
  private readonly places = new Map<string, Place | undefined>();
  private readonly packages = new Map<string, string | undefined>();
  private readonly texts = new Map<string, string[]>();

  /** `own` is the folder of the addon's built files. */
  constructor(
    private readonly project: string,
    private readonly own: string,
  ) {}

  async isLibrary(url: string): Promise<boolean> {
    return this.packageIn(url) !== undefined;
  }

  async packageAt({ url }: Frame): Promise<string | undefined> {
    return this.packageIn(url) || undefined;
  }

  async placeOf(frame: Frame): Promise<Place | undefined> {
    const key = `${frame.url}:${frame.line}:${frame.column}`;
    if (!this.places.has(key)) this.places.set(key, this.map(frame));
    return this.places.get(key);
  }

  /** Empty for Node's own code. */
  private packageIn(url: string): string | undefined {
    if (!this.packages.has(url)) {
      const path = pathOf(url);
      const name = path.startsWith(this.own + sep) ? OWN_PACKAGE : packageOf(withSlashes(path));
      this.packages.set(url, isAbsolute(path) ? name : '');
    }
    return this.packages.get(url);
  }

  private map(frame: Frame): Place {
    const stack = this.prepareStackTrace?.({ name: 'Error', message: '' }, [callSiteOf(frame)]);
    const { url, line, column } = framesOf(String(stack ?? ''))[0] ?? frame;
    const path = pathOf(url);
    const file = withSlashes(relative(this.project, path));
    return { file, line, column: column - 1, package: packageOf(file), lines: () => this.linesOf(path) };
  }

  private linesOf(path: string): string[] {
    try {
      if (!this.texts.has(path)) this.texts.set(path, decode(readFileSync(path)).split(/\r\n?|\n/));
    } catch {
      // A virtual module: its state has no name.
      this.texts.set(path, []);
    }
    return this.texts.get(path)!;
  }
}
