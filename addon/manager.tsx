import { register } from './hosts/storybook/manager/register';

register();
