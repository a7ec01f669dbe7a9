import { install } from './record/install';

install();
