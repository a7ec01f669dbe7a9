import type { StoryFn } from '@storybook/react-vite';
import { List } from './parts';

export default { title: 'Missing/List', component: List };

const Template: StoryFn<typeof List> = (args) => <List {...args} />;

export const Full = Template.bind({});
Full.args = { what: 'cakes', load: async () => ['Tart'] };
