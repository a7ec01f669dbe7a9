import { useState } from 'react';

function Fading() {
  const [isShown, setShown] = useState(true);
  return (
    isShown && (
      <p style={{ animation: 'fade 20ms' }} onAnimationEnd={() => setShown(false)}>
        <style>{'@keyframes fade { to { opacity: 0 } }'}</style>
      </p>
    )
  );
}

export default { title: 'Fading', component: Fading };

export const SlowHook = {
  parameters: { actTimeline: { settle: 10_000 } },
  afterEach: () => new Promise<void>((resolve) => setTimeout(resolve, 300)),
};
