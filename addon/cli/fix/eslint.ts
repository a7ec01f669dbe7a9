import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Message } from './lint-messages';
import type { Checker } from './static-checks';

interface Result {
  messages: { ruleId: string | null; line?: number; message: string; fix?: Message['fix'] }[];
  output?: string;
}

interface Engine {
  calculateConfigForFile(path: string): Promise<unknown>;
  isPathIgnored(path: string): Promise<boolean>;
  lintText(text: string, options: { filePath: string }): Promise<Result[]>;
}

type EngineClass = new (options: object) => Engine;

interface Library {
  ESLint?: EngineClass;
  loadESLint?(options: object): Promise<EngineClass>;
}

const NO_CONFIG = /Could not find config file|No ESLint configuration found/;

/** The project's own ESLint. Undefined if it has none. */
export function projectEslint(project: string): Checker | undefined {
  let library: Library;
  try {
    library = createRequire(join(project, 'package.json'))('eslint') as Library;
  } catch {
    return undefined;
  }
  // In CI, typescript-eslint would otherwise take types from the file on disk.
  process.env.TSESTREE_SINGLE_RUN = 'false';
  let fixable: (rule: string | null) => boolean = () => false;
  let loading: Promise<Engine | undefined> | undefined;

  /** ESLint 8 and 9 each support two kinds of config file. */
  async function load(path: string): Promise<Engine | undefined> {
    for (const useFlatConfig of [true, false]) {
      const Class = (await library.loadESLint?.({ useFlatConfig })) ?? library.ESLint;
      try {
        const engine =
          Class && new Class({ cwd: project, fix: ({ ruleId }: Result['messages'][0]) => fixable(ruleId) });
        await engine?.calculateConfigForFile(path);
        return engine;
      } catch (error) {
        if (!NO_CONFIG.test(String(error))) throw error;
      }
    }
    return undefined;
  }

  async function lint(path: string, text: string, mayFix: typeof fixable): Promise<Result> {
    const engine = await (loading ??= load(path));
    if (!engine || (await engine.isPathIgnored(path))) return { messages: [] };
    fixable = mayFix;
    return (await engine.lintText(text, { filePath: path }))[0] ?? { messages: [] };
  }

  return {
    name: 'ESLint',
    async check(path, text) {
      const { messages } = await lint(path, text, () => false);
      // ESLint does not count a byte order mark.
      const offset = Number(text.startsWith('\ufeff'));
      return messages.map(({ ruleId, line = 1, message, fix }) => ({
        ...{ rule: ruleId ?? 'syntax', line, message },
        fix: fix && { text: fix.text, range: [fix.range[0] + offset, fix.range[1] + offset] },
      }));
    },
    async fix(path, text, brokenBefore) {
      return (await lint(path, text, (rule) => rule !== null && !brokenBefore.has(rule))).output ?? text;
    },
  };
}
