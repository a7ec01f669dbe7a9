import type { ReactElement } from 'react';

/** Renders a message with its `quoted` words as code. Nothing in it is interpreted as HTML. */
export function Prose({ text }: { text: string }): ReactElement {
  return <>{text.split(/`([^`]+)`/).map((part, place) => (place % 2 ? <code key={place}>{part}</code> : part))}</>;
}
