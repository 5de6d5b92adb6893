// Each test file runs in a process of its own, and would compile all the sources again.
import { enableCompileCache } from 'node:module';

enableCompileCache();
