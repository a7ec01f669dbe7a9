import { Description, DocsContext, Heading, Source, Subheading, Title } from '@storybook/blocks';
import { useContext, type ReactNode } from 'react';
import { AsyncFlow } from 'storybook-addon-act-timeline/blocks';
import Link from './Link';
import { storySource } from './story-source';

/**
 * The docs page of every component and pitfall. Stories rendered inline would share one set of handlers and run no
 * play function, so they are shown as code. Those tagged `flow` are also drawn, from real runs.
 */
export default function CataloguePage(): ReactNode {
  const stories = useContext(DocsContext).componentStories();
  const flow = stories.filter(({ tags }) => tags.includes('flow'));

  return (
    <>
      <Title />
      <Description />
      {flow.length > 0 && (
        <>
          <Heading>Flow</Heading>
          <AsyncFlow of={flow.map(({ moduleExport }) => moduleExport)} />
        </>
      )}
      <Heading>Stories</Heading>
      {stories.map(({ id, name, moduleExport, parameters }) => (
        <section key={id}>
          <Subheading>{name}</Subheading>
          <Description of={moduleExport} />
          <p>
            <Link href={`?path=/story/${id}`}>Run it with the timeline</Link>
          </p>
          <Source language="tsx" code={storySource(parameters.fileName, id) ?? parameters.docs.source.originalSource} />
        </section>
      ))}
    </>
  );
}
