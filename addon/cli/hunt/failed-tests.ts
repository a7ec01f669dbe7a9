// `--from`: the tests that failed in another run, as a JUnit file or a trace names them.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { decode } from '../../trace/decode';
import type { Story } from '../../trace/events';
import { parseTrace } from '../../trace/parse';
import type { Trace } from '../../trace/trace';

interface FailedTest {
  /** The ways in which its file spells its name. Each reporter joins the file, the groups and the title differently. */
  names: string[];
  /** From the working directory, if the file names one that exists here. */
  file?: string;
  trace?: Trace;
}

/** The file is read into memory whole. */
const MAX_BYTES = 128 * 2 ** 20;
/** Surefire's elements for a test that passed on a retry. */
const FAILURE = /^(failure|error|flakyFailure|flakyError|rerunFailure|rerunError)$/;

const plain = (name: string): string => name.replace(/[\s>›/]+/g, '').replace(/(play|smoke)-test$/, '');

/** CI has the checkout in another folder, so the path is shortened from the left until it fits. */
function findHere(path: string | undefined): string | undefined {
  const parts = path?.split(/[\\/]/).filter(Boolean) ?? [];
  const endings = parts.map((_, at) => parts.slice(at).join('/'));
  return endings.find((one) => /\.\w+$/.test(one) && existsSync(one) && statSync(one).isFile());
}

const childrenOf = ({ children }: XmlElement): XmlElement[] => children.filter((one) => one instanceof XmlElement);

function failedCases(element: XmlElement, suite: Record<string, string | undefined> = {}): FailedTest[] {
  if (element.name !== 'testcase')
    return childrenOf(element).flatMap((child) => failedCases(child, element.attributes));
  if (!childrenOf(element).some(({ name }) => FAILURE.test(name))) return [];
  const { name = '', classname = '', file } = element.attributes;
  const paths = [file, suite.file, classname, suite.name];
  return [
    { names: [name, `${classname} ${name}`, `${suite.name ?? ''} ${name}`], file: paths.map(findHere).find(Boolean) },
  ];
}

function read(path: string): FailedTest[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new Error(stats ? 'it is not a file' : 'there is no such file');
  if (stats.size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
  const bytes = readFileSync(path);
  const text = decode(bytes).trimStart();
  if (text.startsWith('{')) {
    const trace = parseTrace(bytes);
    const { title, name } = trace.story;
    return [{ names: [name, `${title} ${name}`].slice(trace.runner ? 0 : 1), file: findHere(title), trace }];
  }
  if (!text.startsWith('<')) throw new Error('it is neither JUnit XML nor a trace');
  // Runners write the colours of an error message as they are, although XML forbids those characters.
  const { root } = parseXml(text.replace(/(?![\t\n\r])\p{Cc}|&#(?:27|x0*1b);/giu, ''), {
    ignoreUndefinedEntities: true,
  });
  if (!/^testsuites?$/.test(root?.name ?? ''))
    throw new Error(`it is not JUnit XML, since it begins with <${root?.name}>`);
  return failedCases(root!);
}

export class FailedTests {
  private readonly tests: FailedTest[];
  /** The names of those that `select` did not find. */
  missing: string[] = [];

  constructor(private readonly path: string) {
    try {
      this.tests = read(path);
    } catch (error) {
      throw new Error(`Cannot read ${path}: ${(error as Error).message.split('\n', 1)[0]!.replace(/\.$/, '')}.`);
    }
  }

  get isEmpty(): boolean {
    return this.tests.length === 0;
  }

  /** The absolute paths of their files, if all are known. */
  files(): string[] | undefined {
    const files = this.tests.flatMap(({ file }) => (file ? resolve(file) : []));
    return files.length === this.tests.length ? [...new Set(files)] : undefined;
  }

  /** Throws if none is among them, so that a wrong file or command is never a clean hunt. */
  select<One extends Story & { importPath?: string }>(stories: One[]): One[] {
    this.missing = this.tests.filter((test) => !stories.some((one) => fits(test, one))).map(({ names }) => names[0]!);
    if (this.missing.length < this.tests.length)
      return stories.filter((one) => this.tests.some((test) => fits(test, one)));
    throw new Error(`None of the tests that failed in ${this.path} is among these, such as "${this.missing[0]}".`);
  }

  traceOf(story: Story): Trace | undefined {
    return this.tests.find((test) => test.trace && fits(test, story))?.trace;
  }
}

function fits({ names, file }: FailedTest, { title, name, importPath }: Story & { importPath?: string }): boolean {
  const own = [plain(name), plain(`${title} ${name}`)];
  return names.some((one) => own.includes(plain(one))) && (!file || resolve(importPath ?? title) === resolve(file));
}
