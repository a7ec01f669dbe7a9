import type * as t from '@babel/types';
import type { Source } from '../trace/events';
import { hostOf } from '../trace/host';
import type { Trace } from '../trace/trace';
import { allowAwait, type Files } from './awaits';
import type { FindUsers } from './callers';
import { Repair } from './edits';
import { Idiom } from './idiom';
import { calleeName, type Call, type SourceFile } from './source-file';

export interface OpenFile {
  /** Gives a file of tests or stories. Absent for any other, and for one that may not be edited. */
  (name: string): SourceFile | undefined;
  /** Absent where the project's other files cannot be read. */
  usersOf?: FindUsers;
}

/** A call in a test, with a repair that begins there. */
export class Place {
  readonly repair = new Repair();
  readonly statement: t.Node;
  readonly idiom: Idiom;

  constructor(
    readonly file: SourceFile,
    readonly call: Call,
    readonly files: Files,
    trace: Trace,
  ) {
    this.statement = file.statementOf(call);
    this.idiom = new Idiom(this.repair, file, trace, this.statement);
  }

  /** Makes the enclosing functions async, so that the statement can contain an `await`, and returns the repair. */
  awaiting(): Repair {
    allowAwait(this.repair, this.files, this.file, this.statement);
    return this.repair;
  }
}

/** Finds the places of one trace. */
export type FindPlace = (source: Source | undefined, name?: string) => Place | undefined;

export function placesIn(trace: Trace, open: OpenFile): FindPlace {
  // Only test code makes steps, so this keeps the application's files from being edited.
  const sources = trace.events.flatMap((event) => (event.kind === 'step' ? [event.source, event.calledFrom] : []));
  const names = new Set([...sources.map((source) => source?.file), hostOf(trace).titleIsFile && trace.story.title]);
  const files = [...names].flatMap((name) => (name && open(name)) || []);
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
    return new Place(file, call, { inTrace, inProject: open.usersOf ?? inTrace }, trace);
  };
}
