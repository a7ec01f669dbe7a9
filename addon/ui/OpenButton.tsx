import { useRef, type ReactElement } from 'react';
import { IconButton } from './IconButton';

/** Lets the user choose a trace file. */
export function OpenButton({ onFile }: { onFile(file: File): void }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <IconButton icon="open" label="Open a trace file" onClick={() => input.current!.click()} />
      <input
        ref={input}
        type="file"
        accept=".json,application/json"
        hidden
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          // Otherwise, choosing the same file again would fire no change event.
          target.value = '';
          if (file) onFile(file);
        }}
      />
    </>
  );
}
