// The factored solver's inner loops, in single precision. All memory belongs to the caller.

export { addRows, addToRows, adamStep, blend } from './rows';
export { fillUniform, gather, runLanes } from './lanes';
export { criticGradient, criticOutput, criticOutputAfter } from './critic';
