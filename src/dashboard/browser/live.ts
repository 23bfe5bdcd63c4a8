/** The page that the coordinator serves. */
import { Remote } from './remote.js';
import { LivePage } from './live-page.js';

new LivePage(new Remote());
