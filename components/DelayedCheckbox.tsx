import { useState, type ReactNode } from 'react';
import { useDelay } from './use-delay';

/** Flips 2 s after a click, like a switch that waits for a device. */
export function DelayedCheckbox(): ReactNode {
  const [checked, setChecked] = useState(false);
  const after = useDelay();

  return (
    <section className="card">
      <label className="row">
        <input type="checkbox" checked={checked} onChange={() => after(2000, () => setChecked(!checked))} />
        Anchor light
      </label>
      <p className="muted">The light takes two seconds to respond.</p>
    </section>
  );
}
