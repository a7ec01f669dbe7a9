import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type TypeScript from 'typescript';
import type { Checker } from './static-checks';

type Config = TypeScript.ParsedCommandLine;

/** The project's own TypeScript. Undefined if it has none, or one without the compiler's JavaScript API. */
export function projectTypeScript(project: string): Checker | undefined {
  let ts: typeof TypeScript;
  try {
    ts = createRequire(join(project, 'package.json'))('typescript') as typeof TypeScript;
  } catch {
    return undefined;
  }
  if (!ts.createLanguageService) return undefined;
  const configs = new Map<string, Config | undefined>();
  const services = new Map<Config, TypeScript.LanguageService>();
  let edited: ReadonlyMap<string, string> = new Map();

  function read(path: string): Config | undefined {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
    if (!configs.has(path)) configs.set(path, ts.getParsedCommandLineOfConfigFile(path, {}, host));
    return configs.get(path);
  }

  /** The nearest config that includes a file. Tests often have their own, beside the main one or referenced by it. */
  function configOf(file: string): Config | undefined {
    const nearest = ts.findConfigFile(dirname(file), ts.sys.fileExists);
    if (!nearest) return undefined;
    const referenced = read(nearest)?.projectReferences?.map(ts.resolveProjectReferencePath) ?? [];
    const beside = ts.sys.readDirectory(dirname(nearest), ['.json'], undefined, ['tsconfig*.json'], 1);
    const own = [nearest, ...referenced, ...beside].find((path) =>
      read(path)?.fileNames.some((one) => resolve(one) === file),
    );
    return own === undefined ? undefined : read(own);
  }

  function serviceOf(config: Config): TypeScript.LanguageService {
    const textOf = (name: string): string | undefined => edited.get(resolve(name)) ?? ts.sys.readFile(name);
    if (!services.has(config)) {
      const service = ts.createLanguageService({
        ...ts.sys,
        useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
        getCompilationSettings: () => config.options,
        getScriptFileNames: () => config.fileNames,
        getScriptVersion: (name) => edited.get(resolve(name)) ?? '',
        getScriptSnapshot: (name) =>
          ((text) => (text === undefined ? undefined : ts.ScriptSnapshot.fromString(text)))(textOf(name)),
        getDefaultLibFileName: ts.getDefaultLibFilePath,
      });
      services.set(config, service);
    }
    return services.get(config)!;
  }

  return {
    name: 'TypeScript',
    isCompiler: true,
    async check(path, text, others) {
      const config = configOf(path);
      if (!config) return [];
      edited = new Map([...others, [path, text]]);
      const service = serviceOf(config);
      return [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)].map((one) => ({
        rule: `TS${one.code}`,
        line: text.slice(0, one.start).split('\n').length,
        message: ts.flattenDiagnosticMessageText(one.messageText, ' '),
      }));
    },
  };
}
