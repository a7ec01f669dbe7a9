import { useEffect, useState } from 'react';

// Fast Refresh puts lines of its own above a file that declares a component.
function Lamp() {
  const [isLit, setLit] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLit(true), 200);
    return () => clearTimeout(timer);
  }, []);
  return <p>{isLit ? 'Lit' : 'Dark'}</p>;
}

export default { title: 'Lamp', component: Lamp };

export const Sleeps = {
  async play({ canvas }) {
    canvas.getByText('Dark');

    await new Promise((resolve) => setTimeout(resolve, 900));
    canvas.getByText('Lit');
  },
};
