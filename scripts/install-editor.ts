// Only downloads what the editor's tests and the demo need, so that this can run beside other work.
import { installCodeServer } from './code-server.ts';

installCodeServer();
