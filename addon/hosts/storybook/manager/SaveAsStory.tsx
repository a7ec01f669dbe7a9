import { addons } from '#storybook/manager-api';
import type { ReactElement } from 'react';
import type { FlowNode } from '../../../flow/flow';
import { nameOfWork } from '../../../flow/sweep/work-name';
import { SAVE_EVENTS, type SaveRequest } from '../shared/save-protocol';
import { savingKey, setState, useStore } from './store';

/** Only a dev server can write a file. */
const isDevServer = (): boolean => Reflect.get(globalThis, 'CONFIG_TYPE') === 'DEVELOPMENT';

/** Adds a story for the error state that a failure ends in. */
export function SaveAsStory({ node: { failure, state, trace } }: { node: FlowNode }): ReactElement | null {
  const saves = useStore((store) => store.saves);
  if (!failure || state.tone !== 'error' || !isDevServer()) return null;
  const request: SaveRequest = {
    storyId: trace.story.id,
    work: nameOfWork(failure.request),
    state: failure.as === 'offline' ? 'offline' : 'error',
  };
  const result = saves[savingKey(request)];
  function save(): void {
    if (result === 'running') return;
    setState({ saves: { ...saves, [savingKey(request)]: 'running' } });
    addons.getChannel().emit(SAVE_EVENTS.request, request);
  }
  return (
    <div className="atl-flow-ends">
      {(typeof result !== 'object' || !result.isSaved) && (
        <button type="button" className="atl-button" aria-disabled={result === 'running'} onClick={save}>
          Save as story
        </button>
      )}
      <div className="atl-muted" role="status">
        {result === 'running' ? 'Running the new story…' : result?.message}
      </div>
    </div>
  );
}
