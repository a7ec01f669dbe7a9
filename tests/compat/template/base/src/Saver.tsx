import { useState } from 'react';

export function Saver({ delay = 100 }: { delay?: number }) {
  const [clicks, setClicks] = useState(0);
  const [saved, setSaved] = useState(false);
  function save() {
    setClicks(clicks + 1);
    if (!saved) setTimeout(() => setSaved(true), delay);
  }
  return (
    <>
      <button onClick={save}>Save</button>
      <p>Clicks: {clicks}</p>
      {saved && <p>Saved</p>}
    </>
  );
}
