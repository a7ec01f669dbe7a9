import { unhandledAt, waitingAt, type FlowNode } from './flow';
import { describeTransition } from './transitions';
import type { Message, Sequence } from './sequence';

/**
 * Mermaid reads `#35;` as the character with that code. All ASCII punctuation but a harmless few is written so, since
 * its grammars, Markdown, HTML, maths and icons each claim some.
 */
const escape = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[^\p{L}\p{N}\p{M} /.,?=!'()\-\u00a1-\u{10ffff}]/gu, (character) => `#${character.codePointAt(0)};`)
    // Mermaid looks for these before it tells text from syntax.
    .replace(/(direction) /gi, '$1#32;')
    .replace(/^-|(?<=^\d+)[.)](?= )/, (character) => `#${character.charCodeAt(0)};`) || '#32;';

/** The storyboard as a Mermaid flowchart. */
export function flowToMermaid(roots: readonly FlowNode[]): string {
  const lines = ['flowchart LR'];
  let count = 0;
  const visit = (node: FlowNode, from?: string) => {
    const { state, routes, next, ends } = node;
    const id = `s${count++}`;
    const omitted = Math.max(0, ...ends.map((end) => end.omitted));
    const words = [
      state.name,
      state.text,
      ...unhandledAt(node),
      ...waitingAt(node),
      omitted && `${omitted} more states left out`,
    ].filter((part) => !!part);
    lines.push(`  ${id}["${words.map((part) => escape(String(part))).join('<br>')}"]`);
    for (const route of from ? routes : []) {
      const label = route.map((transition) => escape(describeTransition(transition))).join('<br>');
      lines.push(`  ${from} -->${label && `|"${label}"|`} ${id}`);
    }
    for (const following of next) visit(following, id);
  };
  for (const root of roots) visit(root);
  return `${lines.join('\n')}\n`;
}

const ARROWS: Record<Message['kind'], string> = {
  action: 'T->>C',
  wait: 'C-->>T',
  request: 'C->>N',
  response: 'N-->>C',
  state: 'Note over C',
  note: 'C->>C',
};

/** The sequence as a Mermaid sequence diagram, with one `alt` branch for each story. */
export function sequenceToMermaid({ component, shared, branches }: Sequence): string {
  const line = ({ kind, label }: Message) => `${ARROWS[kind]}: ${escape(label)}`;
  const lines = [
    'participant T as Test',
    `participant C as ${escape(component)}`,
    'participant N as Network',
    ...shared.map(line),
    ...branches.flatMap(({ story, messages }, index) => [
      `${index ? 'else' : 'alt'} ${escape(story.name)}`,
      ...(messages.length ? messages.map((message) => `  ${line(message)}`) : ['  Note over T: ends here']),
    ]),
    ...(branches.length ? ['end'] : []),
  ];
  return `sequenceDiagram\n${lines.map((text) => `  ${text}\n`).join('')}`;
}
