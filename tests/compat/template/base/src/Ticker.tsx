import { useEffect, useState } from 'react';

export function Ticker() {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((count) => count + 1), 20);
    return () => clearInterval(timer);
  }, []);
  return <p>{ticks > 0 ? 'Ticking' : 'Still'}</p>;
}
