import { readFileSync } from 'node:fs';

const COPY = /\.(sound|broken)(\.tsx?)$/;

/** A mutant's source. Throws unless its text occurs exactly once, so that no mutant goes stale unnoticed. */
export function mutate(source, { file, from, to }) {
  const parts = source.split(from);
  if (parts.length !== 2) throw new Error(`components/${file} has "${from}" ${parts.length - 1} times, not once.`);
  return parts.join(to);
}

/** A module with the exports of `source`, taken from its broken copy when the page asks for this mutant. */
function chooser(path, source, { file }) {
  const copy = (kind) => JSON.stringify(path.replace(/\.tsx?$/, `.${kind}$&`));
  const names = [...source.matchAll(/^export (?:async )?(?:function|class|const) (\w+)/gm)].map(([, name]) => name);
  return [
    `import * as sound from ${copy('sound')};`,
    `import * as broken from ${copy('broken')};`,
    `const chosen = globalThis.MUTANT === ${JSON.stringify(file)} ? broken : sound;`,
    ...names.map((name) => `export const ${name} = chosen.${name};`),
    /^export default/m.test(source) ? 'export default chosen.default;' : '',
  ].join('\n');
}

/** A Vite plugin that puts all the mutants in one build, and changes no file. `globalThis.MUTANT` switches one on. */
export const withMutants = (mutants) => ({
  name: 'mutants',
  enforce: 'pre',
  resolveId: (id) => (COPY.test(id) ? id : undefined),
  load(id) {
    const path = id.replace(COPY, '$2');
    const mutant = mutants.find(({ file }) => path.endsWith(`/components/${file}`));
    if (!mutant) return undefined;
    const source = readFileSync(path, 'utf8');
    if (path === id) return chooser(path, source, mutant);
    return COPY.exec(id)[1] === 'broken' ? mutate(source, mutant) : source;
  },
});
