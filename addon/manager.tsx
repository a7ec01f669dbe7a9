import { addons, types } from '#storybook/manager-api';
import { ADDON_ID, PANEL_ID } from './storybook/channel-events';
import { Panel } from './storybook/manager/Panel';
import { connect } from './storybook/manager/store';
import { Title } from './storybook/manager/Title';
import { registerNetworkTool } from './storybook/network-tool';

addons.register(ADDON_ID, () => {
  connect(addons.getChannel());
  registerNetworkTool();
  addons.add(PANEL_ID, {
    type: types.PANEL,
    title: () => <Title />,
    match: ({ viewMode }) => viewMode === 'story',
    render: ({ active }) => (active ? <Panel /> : null),
  });
});
