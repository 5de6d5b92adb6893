// node import-policy.ts MODEL.pomdp POLICY: reads the policy, and does nothing else with it.

import { readCassandra } from '../../../src/formats/cassandra/read.ts';
import { readTextFile } from '../../../src/node/files.ts';
import { importPolicy } from '../../../src/node/policy-files.ts';

const [model, policy] = process.argv.slice(2);
const { valueFunction } = await importPolicy(policy, readCassandra(readTextFile(model)).problem!.model);
console.log(`${policy} is valid: ${valueFunction.stages[0].sets[0].vectors.length} vectors.`);
