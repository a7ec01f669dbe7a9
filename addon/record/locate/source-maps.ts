import { FlattenMap, traceSegment, type TraceMap } from '@jridgewell/trace-mapping';
import {
  isBuilderModule,
  isBuiltChunk,
  isBuiltScript,
  isDependencyBundle,
  isLibraryScript,
  isStorybookRuntime,
  isVitestClient,
} from '../../trace/tooling';
import { entryOf } from '../core/entry-of';
import type { Recorder } from '../core/recorder';
import { MODULES_QUERY, modulesIn, packageAtLine, type Modules } from './bundled-modules';
import type { Frame } from './frames';
import { packageOf, projectPath, type ProjectLayout } from './project-path';
import { OWN_PACKAGE, type Place, type Sources } from './sources';

const MAP_COMMENT = '//# sourceMappingURL=';
/** Each hot reload brings scripts with new URLs. */
const MAX_MAPS = 300;
/** A server that never answers must not block a story's result. */
const TIMEOUT = 10_000;

/** Reads the source maps of a page's scripts from its server. */
export class SourceMaps implements Sources {
  private readonly maps = new Map<string, Promise<TraceMap | undefined>>();
  private readonly modules = new Map<string, Promise<Modules>>();
  private readonly texts = new WeakMap<TraceMap, string[][]>();
  private readonly files = new Map<string, Place['lines']>();
  private readonly libraries = new WeakMap<TraceMap, boolean>();

  constructor(
    private readonly recorder: Recorder,
    private readonly layout: ProjectLayout,
  ) {}

  /** We answer this without decoding the mappings, because decoding is slow. */
  async isLibrary(url: string): Promise<boolean> {
    if (isLibraryScript(url)) return true;
    const map = await this.mapOf(url);
    if (!map) return false;
    const inPackage = (source: string | null): boolean =>
      Boolean(this.place(source ?? '', url, 1, 0, () => []).package);
    if (!this.libraries.has(map)) this.libraries.set(map, map.sources.every(inPackage));
    return this.libraries.get(map)!;
  }

  async packageAt(frame: Frame): Promise<string | undefined> {
    const { url, line } = frame;
    if (isVitestClient(url)) return 'vitest';
    if (isDependencyBundle(url)) {
      const modules = await entryOf(this.modules, url, () => this.readModules(url).catch(() => []));
      const name = packageAtLine(modules, line);
      if (name) return name;
    } else if (url.includes('/node_modules/')) {
      // This is a package file that is served unbundled. We skip its source map, which can be megabytes long.
      return this.place(url.replace(/\?.*/, '').replace(/.*\//, ''), url, line, 0, () => []).package;
    }
    return (await this.placeOf(frame))?.package;
  }

  async placeOf({ url, line, column }: Frame): Promise<Place | undefined> {
    if (isStorybookRuntime(url)) return { file: 'sb-preview', line, column, package: 'storybook', lines: () => [] };
    const map = await this.mapOf(url);
    if (!map) {
      // Vite serves plain JavaScript as it is written.
      const isServedAsIs = this.layout.project && /\.m?js$/.test(new URL(url).pathname) && !isBuiltScript(url);
      return isServedAsIs
        ? this.place(url.replace(/\?.*/, '').replace(/.*\//, ''), url, line, column - 1, () => [])
        : undefined;
    }
    const segment = traceSegment(map, line - 1, column - 1) ?? traceSegment(map, line - 1, Infinity);
    if (!segment || segment.length === 1) return undefined;
    const [, source, sourceLine, sourceColumn] = segment;
    const lines = (): string[] => {
      const texts = this.texts.get(map) ?? [];
      this.texts.set(map, texts);
      return (texts[source] ??= map.sourcesContent?.[source]?.split(/\r\n?|\n/) ?? []);
    };
    const place = this.place(map.sources[source] ?? '', url, sourceLine + 1, sourceColumn, lines);
    if (!place.package) this.files.set(place.file, lines);
    return place;
  }

  textOf(file: string): string | undefined {
    return this.files.get(file)?.().join('\n');
  }

  async readScript(url: string): Promise<void> {
    const map = isLibraryScript(url) ? undefined : await this.mapOf(url);
    map?.sources.forEach((source, index) => {
      const lines = (): string[] => map.sourcesContent?.[index]?.split(/\r\n?|\n/) ?? [];
      const { file, package: name } = this.place(source ?? '', url, 1, 0, lines);
      if (!name && !this.files.has(file)) this.files.set(file, lines);
    });
  }

  private place(source: string, url: string, line: number, column: number, lines: Place['lines']): Place {
    const file = projectPath(source, url, this.layout);
    const name = file.startsWith(`${this.layout.addon}/`)
      ? OWN_PACKAGE
      : isBuilderModule(file)
        ? 'storybook'
        : packageOf(file);
    return { file, line, column, package: name, lines };
  }

  private mapOf(url: string): Promise<TraceMap | undefined> {
    let map = this.maps.get(url);
    if (!map) {
      if (this.maps.size >= MAX_MAPS) this.maps.delete(this.maps.keys().next().value!);
      // If a map fails to load, the events only lose their source lines.
      this.maps.set(url, (map = this.load(url).catch(() => undefined)));
    }
    return map;
  }

  /** We never send a request to another origin. */
  private async read(url: string): Promise<string> {
    if (!url.startsWith('data:') && new URL(url).origin !== location.origin) return '';
    return (await this.recorder.fetch(url, AbortSignal.timeout(TIMEOUT))).text();
  }

  /**
   * Our dev server plugin sends the list. A server without the plugin sends the bundle, and we build the list from it.
   */
  private async readModules(url: string): Promise<Modules> {
    const text = await this.read(`${url}${url.includes('?') ? '&' : '?'}${MODULES_QUERY}`);
    return text.startsWith('[') ? (JSON.parse(text) as Modules) : modulesIn(text);
  }

  private async load(url: string): Promise<TraceMap | undefined> {
    // Every request passes through MSW's worker, which is slow, so we fetch the map without reading the script first.
    if (this.layout.hasMapFiles && isBuiltChunk(url)) {
      const beside = await this.read(`${url}.map`)
        .then((text) => new FlattenMap(text))
        .catch(() => undefined);
      if (beside) return beside;
    }
    const script = await this.read(url);
    const at = script.lastIndexOf(MAP_COMMENT);
    if (at < 0) return undefined;
    const address = script.slice(at + MAP_COMMENT.length).trim();
    return new FlattenMap(await this.read(address.startsWith('data:') ? address : new URL(address, url).href));
  }
}
