// The inner loops of point-based solving, in AssemblyScript. ../memory/kernel.ts says what each is for.

export {
  addScaled,
  addToTally,
  beliefOfTally,
  covers,
  dot,
  fadeTally,
  gainAtTally,
  isSameBelief,
  largestRise,
  normalize,
  raise,
} from './arrays';
export { bestColumn, copyColumn, valueOfBest } from './best-vector';
export { disband, help, joinCrew } from './crew';
export { expand, lengthOfShape } from './expand';
export { informedBackup } from './informed';
export { actionUpper, actionUppers, lowerOfLeaves, planEstimates, upperOfLeaves } from './look-ahead';
export { applyPasses } from './passes';
export { pull } from './pull';
export { addTooth, planesAt, removeTooth, upperAt, upperWithout } from './sawtooth';
export { attach, workDone } from './thread';
