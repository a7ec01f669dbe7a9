// Races that no late response brings about, each with a sound twin.
import { expect, fireEvent, userEvent, waitFor } from '@storybook/test';
import { delay, http, HttpResponse } from 'msw';
import { useEffect, useRef, useState } from 'react';

export default { title: 'Timing', parameters: { actTimeline: { test: 'off' } } };

const PATIENT = { timeout: 10_000 };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function Result({ start }) {
  const [text, setText] = useState('');
  return <button onClick={() => start(setText)}>{text || 'Start'}</button>;
}

/** The racy one gives the work 100 ms, and the sound one waits for it. */
function twins(start) {
  const story = (wait) => ({
    render: () => <Result start={start} />,
    async play({ canvas }) {
      await fireEvent.click(canvas.getByRole('button'));
      await wait(canvas);
      await expect(canvas.getByText('Done')).toBeVisible();
    },
  });
  return [story(() => sleep(100)), story((canvas) => canvas.findByText('Done', {}, PATIENT))];
}

const file = twins((show) => {
  const reader = Object.assign(new FileReader(), { onload: () => show(reader.result) });
  reader.readAsText(new Blob(['Done']));
});
export const FileRacy = file[0];
export const FileSound = file[1];

const chunk = twins(async (show) => {
  const { value } = await new Blob(['Done']).stream().getReader().read();
  show(new TextDecoder().decode(value));
});
export const ChunkRacy = chunk[0];
export const ChunkSound = chunk[1];

const frame = twins((show) => requestAnimationFrame(() => show('Done')));
export const FrameRacy = frame[0];
export const FrameSound = frame[1];

const message = twins((show) => {
  new BroadcastChannel('timing').onmessage = ({ data }) => show(data);
  new BroadcastChannel('timing').postMessage('Done');
});
export const MessageRacy = message[0];
export const MessageSound = message[1];

const image = twins((show) => {
  const src = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg"/>';
  Object.assign(new Image(), { onload: () => show('Done'), src });
});
export const ImageRacy = image[0];
export const ImageSound = image[1];

const database = twins((show) => {
  const opening = indexedDB.open('timing');
  opening.onupgradeneeded = () => opening.result.createObjectStore('texts').put('Done', 1);
  opening.onsuccess = () => {
    opening.result.transaction('texts').objectStore('texts').get(1).onsuccess = ({ target }) => show(target.result);
  };
});
export const DatabaseRacy = database[0];
export const DatabaseSound = database[1];

/** The work is done some hundreds of milliseconds before a wait for something else ends. */
function twinsLongBefore(start) {
  const story = (check) => ({
    render: () => [start, (show) => setTimeout(show, 800, 'Ready')].map((one, at) => <Result key={at} start={one} />),
    async play({ canvas }) {
      for (const button of canvas.getAllByRole('button')) await fireEvent.click(button);
      await canvas.findByText('Ready', {}, PATIENT);
      await check(canvas);
    },
  });
  return [story((canvas) => canvas.getByText('Done')), story((canvas) => canvas.findByText('Done', {}, PATIENT))];
}

// Made as the module loads, before any story runs.
const echo = new Worker(URL.createObjectURL(new Blob(['onmessage = ({ data }) => postMessage(data)'])));
const worker = twinsLongBefore((show) => {
  echo.onmessage = ({ data }) => show(data);
  echo.postMessage('Done');
});
export const WorkerRacy = worker[0];
export const WorkerSound = worker[1];

const lazy = twinsLongBefore((show) => import('./done').then(({ text }) => show(text)));
export const ModuleRacy = lazy[0];
export const ModuleSound = lazy[1];

const upload = twinsLongBefore((show) => new Blob(['Done']).text().then(show));
export const UploadRacy = upload[0];
export const UploadSound = upload[1];

const push = twinsLongBefore((show) => {
  new BroadcastChannel('push').onmessage = ({ data }) => show(data);
  new BroadcastChannel('push').postMessage('Done');
});
export const PushRacy = push[0];
export const PushSound = push[1];

const render = twins((show) => void Promise.resolve('Done').then((text) => setTimeout(show, 0, text)));
export const RenderRacy = render[0];
export const RenderSound = render[1];

function Search() {
  const [searches, setSearches] = useState([]);
  const timer = useRef();
  useEffect(() => () => clearTimeout(timer.current), []);
  function onChange({ target: { value } }) {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => setSearches((earlier) => [...earlier, value]), 400);
  }
  return (
    <>
      <input onChange={onChange} />
      <output>{searches.join()}</output>
    </>
  );
}

const debounce = (text) => ({
  render: () => <Search />,
  async play({ canvas }) {
    await userEvent.type(canvas.getByRole('textbox'), 'abc');
    await waitFor(() => expect(canvas.getByRole('status')).toHaveTextContent(/abc$/), PATIENT);
    await expect(canvas.getByRole('status')).toHaveTextContent(text);
  },
});
export const DebounceRacy = debounce(/^abc$/);
export const DebounceSound = debounce(/abc$/);

function Stages() {
  const [stage, setStage] = useState(0);
  useEffect(() => {
    if (stage < 3) void fetch(`/stage/${stage}`).then(() => setStage(stage + 1));
  }, [stage]);
  return <p>Stage {stage}</p>;
}

const waterfall = (timeout) => ({
  parameters: { msw: { handlers: [http.get('/stage/:nth', () => delay(400).then(() => new HttpResponse()))] } },
  render: () => <Stages />,
  play: ({ canvas }) => canvas.findByText('Stage 3', {}, { timeout }),
});
export const WaterfallRacy = waterfall(2_000);
export const WaterfallSound = waterfall(10_000);
