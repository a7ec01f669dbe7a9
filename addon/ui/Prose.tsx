import type { ReactElement } from 'react';

/** A message whose `quoted` words are set as code. All of it stays text. */
export function Prose({ text }: { text: string }): ReactElement {
  return <>{text.split(/`([^`]+)`/).map((part, place) => (place % 2 ? <code key={place}>{part}</code> : part))}</>;
}
