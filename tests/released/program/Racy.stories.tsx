import { delay, http, HttpResponse } from 'msw';
import { useEffect, useState } from 'react';

function Text({ url }) {
  const [text, setText] = useState('');
  useEffect(() => void fetch(url).then(async (response) => setText(await response.json())), [url]);
  return <p>{text}</p>;
}

const respond = (url, ms, text) => http.get(url, async () => (await delay(ms), HttpResponse.json(text)));

export default {
  title: 'Released/Racy',
  tags: ['racy'],
  render: () => ['/released/title', '/released/price'].map((url) => <Text key={url} url={url} />),
  parameters: {
    msw: { handlers: [respond('/released/title', 0, 'Soup'), respond('/released/price', 600, '4 euros')] },
  },
  play: async ({ canvas }) => {
    await canvas.findByText('4 euros', {}, { timeout: 15_000 });
    canvas.getByText('Soup');
  },
};

export const Plain = {};

export const Pinned = { parameters: { actTimeline: { schedule: 'v1; GET /released/title after getByText' } } };
