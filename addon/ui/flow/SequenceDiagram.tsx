import type { ReactElement } from 'react';
import { useStylesheet } from '../use-stylesheet';
import type { Message, Sequence } from '../../flow/sequence';
import css from './sequence-diagram.css?inline';

function Messages({ messages, component }: { messages: readonly Message[]; component: string }) {
  const spoken: Record<Message['kind'], string> = {
    action: `Test to ${component}`,
    wait: `${component} to Test`,
    request: `${component} to Network`,
    response: `Network to ${component}`,
    state: `${component} shows`,
    note: `In ${component}`,
  };
  return (
    <ol>
      {messages.map(({ kind, label, tone }, index) => (
        <li key={index} className="atl-sequence-message" data-kind={kind} data-tone={tone}>
          <span className="atl-unseen">{spoken[kind]}: </span>
          <span className="atl-sequence-label">{label}</span>
        </li>
      ))}
    </ol>
  );
}

/** Test, component and network as three lifelines. To a screen reader it is a list. */
export function SequenceDiagram({ sequence }: { sequence: Sequence }): ReactElement {
  useStylesheet(css);
  const { component, shared, branches } = sequence;
  return (
    <div className="atl-sequence">
      <div className="atl-sequence-heads" aria-hidden="true">
        {['Test', component, 'Network'].map((name, index) => (
          <b key={index} className="atl-clip">
            {name}
          </b>
        ))}
      </div>
      {shared.length > 0 && <Messages messages={shared} component={component} />}
      {branches.map(({ story, messages }) => (
        <div key={story.id} className="atl-sequence-branch" role="group" aria-label={story.name}>
          <b>
            {story.name}
            {messages.length === 0 && ' ends here'}
          </b>
          {messages.length > 0 && <Messages messages={messages} component={component} />}
        </div>
      ))}
    </div>
  );
}
