import { serveTask } from '../threads/serve.js';
import { examine } from './check-shape.js';

serveTask(examine);
