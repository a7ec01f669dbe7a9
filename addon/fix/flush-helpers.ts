// Finds the project's helpers that do nothing but let pending work finish, such as `flushPromises`.
import type * as t from '@babel/types';
import { nameOf } from './callers';
import { importsOf } from './imports';
import type { Project } from './place';
import { calleeName, contains, isCallable, type Callable, type SourceFile } from './source-file';
import type { OwnWait } from './waits';

interface Helper {
  file: SourceFile;
  callable: Callable;
  name: string;
  /** Its file and its name. */
  id: string;
}

/** A helper with a longer delay is a sleep, and `fix` adds no sleeps. */
const LONGEST_FLUSH = 10;
/** Re-exports and helpers that call each other can form a cycle. */
const MAX_DEPTH = 4;
const YIELDS = /^(setTimeout|setImmediate|nextTick|queueMicrotask|requestAnimationFrame|resolve|requireActual|act)$/;

const topLevelFunctions = (file: SourceFile): Helper[] =>
  file.nodes.flatMap((callable) => {
    const name = isCallable(callable) && !file.functionOf(callable) && nameOf(file, callable)?.name;
    const isVariable = /^(Program|ExportNamedDeclaration|VariableDeclarator)$/.test(
      file.parentOf(callable)?.type ?? '',
    );
    return name && isVariable ? { file, callable: callable as Callable, name, id: `${file.name} ${name}` } : [];
  });

const isExported = ({ file, callable }: Helper): boolean =>
  file.ofType('ExportNamedDeclaration').some((statement) => contains(statement, callable));

export class FlushHelpers {
  private readonly exported = new Map<SourceFile, Helper[]>();
  private readonly inAct = new Map<SourceFile, OwnWait | undefined>();

  /** `known` are the files in which tests have opened an `act` scope. */
  constructor(
    private readonly project: Project,
    private readonly known: readonly string[] = [],
  ) {}

  /** The helper that this call calls, if all that it does is yield for a moment. */
  calledBy(file: SourceFile, call: t.Node, depth = 0): Helper | undefined {
    if (call.type !== 'CallExpression' || call.callee.type !== 'Identifier' || depth > MAX_DEPTH) return undefined;
    const helper = this.inScope(file).find(({ name }) => name === calleeName(call));
    return helper && this.onlyYields(helper.file, helper.callable, depth) ? helper : undefined;
  }

  /** Whether this code calls nothing but timers, `act` and such helpers. */
  onlyYields(file: SourceFile, code: t.Node, depth = 0): boolean {
    const calls = file.within(code, 'CallExpression');
    const passed = calls
      .filter((call) => calleeName(call) === 'act')
      .flatMap(({ arguments: [work] }) => (work?.type === 'Identifier' ? { ...calls[0]!, callee: work } : []));
    return (
      file.within(code, 'NumericLiteral').every(({ value }) => value <= LONGEST_FLUSH) &&
      file.within(code, 'AssignmentExpression').length === 0 &&
      [...calls, ...passed].every((call) => YIELDS.test(calleeName(call) ?? '') || this.calledBy(file, call, depth + 1))
    );
  }

  /** Calls the project's own helper that flushes inside `act`, if this file has one or can import one. */
  flushInAct(file: SourceFile): OwnWait | undefined {
    if (!this.inAct.has(file)) this.inAct.set(file, this.findInAct(file));
    return this.inAct.get(file);
  }

  usesAct = ({ file, callable }: Helper): boolean =>
    file.within(callable, 'CallExpression').some((call) => calleeName(call) === 'act');

  private findInAct(file: SourceFile): OwnWait | undefined {
    const fits = (helper: Helper): boolean =>
      helper.callable.params.every(({ type }) => type === 'AssignmentPattern') &&
      this.usesAct(helper) &&
      this.onlyYields(helper.file, helper.callable);
    const reachable = [
      ...this.inScope(file).map((helper) => ({ helper, module: undefined })),
      ...importsOf(file).flatMap(({ module }) => this.from(file, module).map((helper) => ({ helper, module }))),
      ...this.known.flatMap((name) => {
        const other = this.project.open(name);
        return other && other !== file && !other.declaresTests
          ? this.exportsOf(other).map((helper) => ({ helper, module: relativeModule(file.name, name) }))
          : [];
      }),
    ];
    const { helper, module } = reachable.find((one) => fits(one.helper)) ?? {};
    if (!helper) return undefined;
    return ({ repair, statement }) => {
      if (helper.file === file && contains(helper.callable, statement)) return undefined;
      if (module) repair.imports.push({ file, name: helper.name, module });
      return `await ${helper.name}()`;
    };
  }

  private inScope(file: SourceFile): Helper[] {
    const imported = importsOf(file).flatMap(({ module, names }) =>
      this.from(file, module).filter(({ name }) => names.includes(name)),
    );
    return [...topLevelFunctions(file), ...imported];
  }

  private from(file: SourceFile, module: string, depth = 0): Helper[] {
    return (this.project.resolve?.(file, module) ?? []).flatMap((other) => this.exportsOf(other, depth));
  }

  private exportsOf(file: SourceFile, depth = 0): Helper[] {
    if (this.exported.has(file) || depth > MAX_DEPTH) return this.exported.get(file) ?? [];
    this.exported.set(file, []);
    if (!this.project.isTestCode?.(file)) return [];
    const passedOn = file.program.body.flatMap((statement) => {
      if (!/^Export(All|Named)Declaration$/.test(statement.type)) return [];
      const { source, specifiers } = statement as Partial<t.ExportNamedDeclaration>;
      const all = source ? this.from(file, source.value, depth + 1) : topLevelFunctions(file);
      return all.filter(({ name }) => specifiers?.some((one) => file.textOf(one) === name) ?? true);
    });
    this.exported.set(file, [...topLevelFunctions(file).filter(isExported), ...passedOn]);
    return this.exported.get(file)!;
  }
}

function relativeModule(from: string, to: string): string {
  const [own, other] = [from.split('/').slice(0, -1), to.replace(/(\/index)?\.[cm]?[jt]sx?$/, '').split('/')];
  const differs = own.findIndex((folder, at) => folder !== other[at]);
  const common = differs < 0 ? own.length : differs;
  return [...(common === own.length ? ['.'] : own.slice(common).map(() => '..')), ...other.slice(common)].join('/');
}
