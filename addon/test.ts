export { act } from './control/act';
export { clock } from './control/clock';
export { network } from './control/network';
export { settled } from './control/settled';
export { timeline } from './control/timeline';
export { configure } from './hosts/jsdom/configure';
