import { serveTask } from '../threads/serve.js';
import { checkShape } from './check-shape.js';

serveTask(checkShape);
