import * as managerApi from '#storybook/manager-api';
import { PANEL_ID } from '../../../hunt/links';
import type { Trace } from '../../../trace/trace';
import { statusOf } from '../../../ui/status';
import { ADDON_ID } from '../shared/channel-events';
import { subscribe } from './store';

type Level = 'success' | 'warning' | 'error' | 'unknown';
type Show = (storyId: string, level: Level, description: string) => void;

/** Storybook 9 and later. */
interface StatusStore {
  set(statuses: object[]): void;
  onSelect(listener: () => void): void;
}

const TITLE = 'Act Timeline';

function sidebarOf(api: managerApi.API): Show {
  const openPanel = (): void => {
    api.setSelectedPanel(PANEL_ID);
    api.togglePanel(true);
  };
  // Read so, since a bundler refuses an import that this version lacks.
  const storeOf = Reflect.get(managerApi, 'experimental_getStatusStore') as ((id: string) => StatusStore) | undefined;
  const store = storeOf?.(ADDON_ID);
  store?.onSelect(openPanel);
  return (storyId, level, description) => {
    const words = { title: TITLE, description };
    if (store) store.set([{ typeId: ADDON_ID, storyId, value: `status-value:${level}`, ...words }]);
    else {
      const status = level === 'warning' ? 'warn' : level;
      void api.experimental_updateStatus(ADDON_ID, { [storyId]: { status, onClick: openPanel, ...words } });
    }
  };
}

/** Nothing for a run that says nothing of its story, which so keeps the status of the run before. */
function levelOf(trace: Trace): Level | undefined {
  if (trace.status === 'running' || trace.status === 'aborted' || trace.experiment) return undefined;
  const levels = { error: 'error', warn: 'warning', good: 'success', plain: 'success' } as const;
  const { tone } = statusOf(trace);
  return tone === 'plain' && trace.policy?.test === 'off' ? 'unknown' : levels[tone];
}

/** Gives each story that has run its status in the sidebar. */
export function showStatuses(api: managerApi.API): void {
  const show = sidebarOf(api);
  let shown: string | undefined;
  subscribe(({ live }) => {
    const level = live && levelOf(live.trace);
    // The ids of a composed Storybook may be those of other stories here.
    if (!level || api.getCurrentStoryData()?.refId) return;
    const { story, findings } = live.trace;
    const rules = [...new Set(findings.map(({ rule }) => rule))].join(', ');
    const description = statusOf(live.trace).text + (rules && `: ${rules}`);
    if (shown === `${live.run} ${description}`) return;
    shown = `${live.run} ${description}`;
    show(story.id, level, description);
  });
}
