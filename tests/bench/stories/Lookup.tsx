import { useEffect, useState } from 'react';

/** A field that asks the server once typing has paused: input, effects, a timer and a request in one component. */
export function Lookup({ pause }: { pause: number }) {
  const [text, setText] = useState('');
  const [names, setNames] = useState<string[]>();

  useEffect(() => {
    if (!text) return;
    const timer = setTimeout(async () => setNames(await (await fetch(`/api/students?name=${text}`)).json()), pause);
    return () => clearTimeout(timer);
  }, [text, pause]);

  return (
    <>
      <input aria-label="Name" value={text} onChange={({ target }) => setText(target.value)} />
      {names && <p role="status">{names.length} found</p>}
    </>
  );
}
