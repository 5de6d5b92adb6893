import { basename, join } from 'node:path';
import { runNode, VSIX } from './project.ts';

const factory = join('examples', 'factory.fpomdp');
console.log(`\n> fpomdp analyze ${factory}\n`);
runNode([join('dist', 'cli.cjs'), 'analyze', factory]);
console.log(`
Install the extension:       code --install-extension ${basename(VSIX)}
  or, in VS Code, run "Extensions: Install from VSIX..." and choose ${VSIX}
Try it without installing:   npm run demo
Install the command line:    npm install --global .
`);
