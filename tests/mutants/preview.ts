import catalogue from '../../.storybook/preview';

export default { ...catalogue };
