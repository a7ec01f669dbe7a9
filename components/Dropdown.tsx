import { useEffect, useId, useState, type ReactNode } from 'react';

const FRAMES = 5;

/** A disclosure that fades in over a few animation frames. */
export function Dropdown(): ReactNode {
  const [open, setOpen] = useState(false);
  const [frame, setFrame] = useState(0);
  const list = useId();

  useEffect(() => {
    if (!open || frame === FRAMES) return;
    const request = requestAnimationFrame(() => setFrame(frame + 1));
    return () => cancelAnimationFrame(request);
  }, [open, frame]);

  function toggle(): void {
    setOpen(!open);
    setFrame(0);
  }

  return (
    <section className="card">
      <button aria-expanded={open} aria-controls={list} onClick={toggle}>
        Sails
      </button>
      <ul id={list} className="list" hidden={!open} style={{ opacity: frame / FRAMES }}>
        <li>Mainsail</li>
        <li>Jib</li>
        <li>Spinnaker</li>
      </ul>
    </section>
  );
}
