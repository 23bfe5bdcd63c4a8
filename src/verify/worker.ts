import { serveTask } from '../threads/worker-side.js';
import { checkShape } from './check-shape.js';

serveTask(checkShape);
