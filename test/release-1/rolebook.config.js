import * as rolebook from 'rolebook';
import { defineBadge } from '../fixtures/badge.js';

export default { roleTypes: [defineBadge(rolebook)] };
