import { render } from '@testing-library/react';
import { useContext, useEffect, useState } from 'react';
import { fetchThen, NoticeBoard, Notices, Patchable } from './elsewhere';

class Gauge extends Patchable {
  state = { knots: 0 };
  async componentDidMount() {
    const knots = await Promise.resolve(12);
    this.patch({ knots }); // @class
  }
  render() {
    return this.state.knots;
  }
}

test('a method of a base class', () => void render(<Gauge />));

function useFields() {
  const [fields, setFields] = useState({});
  const merge = (added) => setFields((earlier) => ({ ...earlier, ...added }));
  return [fields, (name, value) => merge({ [name]: value })];
}

function Wind() {
  const [{ wind }, set] = useFields();
  useEffect(() => {
    async function load() {
      set('wind', await Promise.resolve('west')); // @hook
    }
    if (!wind) void load();
  });
  return wind;
}

test('two functions of a hook', () => void render(<Wind />));

function Warning() {
  const post = useContext(Notices);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- it posts once
  useEffect(() => void Promise.resolve().then(() => post('Gale')), []); // @context
  return null;
}

test("a context's function", () =>
  void render(
    <NoticeBoard>
      <Warning />
    </NoticeBoard>,
  ));

function Sea() {
  const [sea, setSea] = useState();
  useEffect(() => fetchThen((answer) => setSea(answer)), []); // @callback
  return sea;
}

test('a callback that a helper calls', () => void render(<Sea />));

function later(work) {
  setTimeout(() => work(), 50);
}

function Swell() {
  const [swell, setSwell] = useState();
  useEffect(() => {
    later(() => {
      setSwell('low'); // @timer
    });
  }, []);
  return swell;
}

test("a callback that a helper's timer calls", async () => {
  await new Promise((resolve) => {
    render(<Swell />);
    new MutationObserver(resolve).observe(document.body, { childList: true, subtree: true });
  });
});

const loadHeight = async () => 3;

function Depth() {
  const [height, setHeight] = useState(0);
  useEffect(() => void height, [height]);
  useEffect(() => void loadHeight().then(setHeight), []); // @effect
  return height;
}

test('a setter that a promise calls', () => void render(<Depth />));

function Surge() {
  const [height, setHeight] = useState(0);
  useEffect(() => {
    surging = new Promise((resolve) => setTimeout(resolve, 1, 3)).then(setHeight); // @then
  }, []);
  return height;
}

let surging;
test("a setter that a timer's promise calls", async () => {
  render(<Surge />);
  await surging;
});
