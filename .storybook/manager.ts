import { addons } from 'storybook/internal/manager-api';

addons.setConfig({ selectedPanel: 'act-timeline/panel' });
