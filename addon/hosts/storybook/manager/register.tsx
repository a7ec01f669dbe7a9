import { addons, types } from '#storybook/manager-api';
import { PANEL_ID } from '../../../hunt/links';
import { ADDON_ID } from '../shared/channel-events';
import { registerNetworkTool } from './network-tool';
import { Panel } from './Panel';
import { PanelButton } from './PanelButton';
import { showStatuses } from './sidebar';
import { connect } from './store';
import { Title } from './Title';

export function register(): void {
  addons.register(ADDON_ID, (api) => {
    connect(addons.getChannel());
    showStatuses(api);
    registerNetworkTool();
    addons.add(`${ADDON_ID}/show`, {
      type: types.TOOL,
      title: 'Show the timeline',
      match: ({ viewMode, tabId }) => viewMode === 'story' && !tabId,
      render: () => <PanelButton />,
    });
    addons.add(PANEL_ID, {
      type: types.PANEL,
      title: () => <Title />,
      match: ({ viewMode }) => viewMode === 'story',
      render: ({ active }) => (active ? <Panel /> : null),
    });
  });
}
