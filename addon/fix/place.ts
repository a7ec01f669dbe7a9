import type * as t from '@babel/types';
import { callChain } from '../trace/code';
import type { Source } from '../trace/events';
import { hostOf } from '../trace/host';
import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { allowAwait, type Files } from './awaits';
import type { FindUsers } from './callers';
import { Repair } from './edits';
import { Idiom } from './idiom';
import { calleeName, contains, type Call, type SourceFile } from './source-file';

/** What we can ask about the project's files. Only `open` is available in the panel and the report. */
export interface Project {
  /** Gives a file of tests or stories. Absent for one that may not be edited. */
  open(name: string): SourceFile | undefined;
  usersOf?: FindUsers;
  /** The project's files that an import may lead to. */
  resolve?(file: SourceFile, specifier: string): SourceFile[];
  /** Whether only tests and stories use this file. */
  isTestCode?(file: SourceFile): boolean;
  /** The texts of the project's scripts and JSON files, by name. */
  texts?(): ReadonlyMap<string, string>;
}

export const isActOrWaitFor = (call: Call): boolean => /^(act|waitFor)$/.test(calleeName(call) ?? '');

/** A call in a test, with a repair that begins there. */
export class Place {
  readonly repair = new Repair();
  readonly idiom: Idiom;

  constructor(
    readonly file: SourceFile,
    readonly call: Call,
    readonly files: Files,
    private readonly trace: Trace,
    readonly statement: t.Node = file.statementOf(call),
  ) {
    this.idiom = new Idiom(this.repair, file, trace, statement, files.resolve);
  }

  /** Another place in the same test, with a repair of its own. */
  moved(statement = this.statement, file = this.file): Place {
    return new Place(file, this.call, this.files, this.trace, statement);
  }

  /**
   * The `act` or `waitFor` call whose callback holds this place, or else the place itself. React renders nothing until
   * an `act` ends, and `waitFor` repeats its callback, so a wait belongs in neither.
   */
  outsideCallbacks(): Place {
    const { file } = this;
    const outer = file
      .ofType('CallExpression')
      .find((call) => isActOrWaitFor(call) && call.arguments.some((one) => contains(one, this.statement)));
    return outer ? new Place(file, outer, this.files, this.trace) : this;
  }

  /** Whether the statement made a step that returns a promise, itself or through a helper. */
  get isAsync(): boolean {
    const { start, end } = this.statement.loc!;
    return eventsOf(this.trace, 'step')
      .filter(({ type }) => /^(wait|user-event|toolkit|group)$/.test(type))
      .flatMap(callChain)
      .some(({ file, line }) => file === this.file.name && start.line <= line && line <= end.line);
  }

  /** Makes the enclosing functions async, so that the statement can contain an `await`, and returns the repair. */
  awaiting(): Repair {
    allowAwait(this.repair, this.files, this.file, this.statement);
    return this.repair;
  }
}

/** Finds the places of one trace. */
export type FindPlace = (source: Source | undefined, name?: string) => Place | undefined;

/** The lines of the test and its helpers that made a step. Only test code makes steps. */
export const testLines = ({ events }: Trace): Source[] =>
  events.flatMap((event) => (event.kind === 'step' ? callChain(event) : []));

export function placesIn(trace: Trace, project: Project): FindPlace {
  const names = new Set([...testLines(trace).map(({ file }) => file), hostOf(trace).titleIsFile && trace.story.title]);
  const files = [...names].flatMap((name) => (name && project.open(name)) || []);
  const inTrace: FindUsers = (own) =>
    files
      .filter((file) => file !== own)
      .map((file) => ({
        ...{ name: file.name, file },
        specifiers: new Set(file.ofType('ImportDeclaration').map(({ source }) => source.value)),
      }));
  return (source, name) => {
    const file = files.find((one) => one.name === source?.file);
    const callee = name?.replace(/^.*\./, '');
    const call = file?.callAt(source!.line, callee);
    if (!file || !call || !file.functionOf(call)) return undefined;
    // On a line that may be wrong, only a call of the step's own name can be the one.
    if (trace.untrustedLines?.includes(file.name) && calleeName(call) !== callee) return undefined;
    return new Place(
      file,
      call,
      { inTrace, inProject: project.usersOf ?? inTrace, resolve: project.resolve?.bind(project) },
      trace,
    );
  };
}
