import { EVENTS } from '../shared/channel-events';
import type { Feature } from './story-session';

/** Gives the panel source text when it asks for some. `null` stands for a file that it does not have. */
export const sendSources: Feature = ({ run, sources, channel, headless }) => {
  if (headless || !channel) return;
  const send = (files: string[]): void =>
    channel.emit(
      EVENTS.sources,
      JSON.stringify(Object.fromEntries(files.map((file) => [file, sources.textOf(file) ?? null]))),
    );
  channel.on(EVENTS.askSources, send);
  run.on('end', () => channel.off(EVENTS.askSources, send));
};
