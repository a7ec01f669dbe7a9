import { useEffect, useState } from 'react';

export const mocks = globalThis.runnerApi;

export function Dish({ load }) {
  const [dish, setDish] = useState('Loading');
  useEffect(() => void load().then(setDish), [load]);
  return <h1>{dish}</h1>;
}

export function Later({ ms, onTime = () => {} }) {
  const [text, setText] = useState('Early');
  // eslint-disable-next-line react-hooks/exhaustive-deps -- it is set once, and never cleared
  useEffect(() => void setTimeout(() => (setText('Late'), onTime()), ms), []);
  return <p>{text}</p>;
}
