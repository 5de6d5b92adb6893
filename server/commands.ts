import {
  type CancellationToken,
  type Connection,
  type ExecuteCommandParams,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
} from 'vscode-languageserver';
import { MEGABYTE } from '../src/node/machine.ts';
import { sentences } from '../src/present/lists.ts';
import { projectionOf } from '../src/schemes/marginals.ts';
import { FpomdpError, messageOf } from '../src/support/errors.ts';
import { isSameData } from '../src/support/same-data.ts';
import { analyze, explain, exportTo, nameOf, simulate, monitorChoices, Superseded } from './answers.ts';
import type { OpenModel } from './models/open-model.ts';
import {
  type Answer,
  APPLY_FIX,
  COMMANDS,
  exportRequest,
  insertSchemeRequest,
  type MonitorChoice,
  OPEN_INSTANCE,
  subjectsRequest,
  sweepablesRequest,
  sweepProgress,
  sweepRequest,
} from './protocol.ts';
import { placeText } from './views/companions.ts';
import { declareScheme } from './views/edits.ts';
import { sweepablesOf } from './views/sweepables.ts';
import type { Workspace } from './workspace.ts';

async function validModel(workspace: Workspace, uri: unknown): Promise<OpenModel> {
  const model = typeof uri === 'string' ? await workspace.modelAt(uri) : undefined;
  if (model === undefined)
    throw new FpomdpError(`The command needs the URI of an open model, and got ${JSON.stringify(uri)}.`);
  const { source } = model.record;
  const error = source.reading.findings.find(({ severity }) => severity === 'error');
  if (error === undefined) return model;
  if (error.code === 'no-instance') throw new FpomdpError(error.message);
  throw new FpomdpError(`Fix the model's errors first. ${placeText(source, error)}: ${error.message}`);
}

function subjectIn(model: OpenModel, command: 'simulate' | 'explain', given: unknown): MonitorChoice {
  const subjects = monitorChoices(model.record.problem!, command);
  if (given === undefined || given === null) return subjects[0] ?? {};
  const subject = [{}, ...subjects].find((known) => isSameData(known, given));
  if (subject === undefined) throw new FpomdpError(`The model has no scheme or monitor ${JSON.stringify(given)}.`);
  return subject;
}

async function execute(workspace: Workspace, params: ExecuteCommandParams, token: CancellationToken): Promise<Answer> {
  const [uri, given] = params.arguments ?? [];
  if (params.command === COMMANDS.cancel) {
    const models = [...workspace.models.values()].filter((model) => uri === undefined || model.uri === uri);
    const stopped = models.filter((model) => model.cancel());
    const wasRunning = workspace.sweeps.cancel(uri) || stopped.length > 0;
    return { message: wasRunning ? 'Cancelled. The best results so far are kept.' : 'No analysis is running.' };
  }
  if (params.command === COMMANDS.clearStore) {
    const bytes = await workspace.store.clear();
    if (bytes === 0) return { message: 'No solved model was stored.' };
    return { message: `Cleared the stored results, which took ${Math.max(0.1, bytes / MEGABYTE).toFixed(1)} MB.` };
  }
  const model = await validModel(workspace, uri);
  if (params.command === COMMANDS.analyze) return analyze(model, workspace.client.extension, token);
  if (params.command === COMMANDS.simulate) return simulate(model, subjectIn(model, 'simulate', given), token);
  if (params.command === COMMANDS.explain) return explain(model, subjectIn(model, 'explain', given), token);
  throw new FpomdpError(`There is no command ${params.command}.`);
}

/** A failure goes to the editor as its message alone. */
function refusing<Params, Result>(
  handle: (params: Params, token: CancellationToken) => Promise<Result>,
): typeof handle {
  return (params, token) =>
    handle(params, token).catch((error) => {
      throw new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
    });
}

function unlessSuperseded(answer: Promise<Answer>): Promise<Answer> {
  return answer.catch((error) => (error instanceof Superseded ? { message: error.message } : Promise.reject(error)));
}

export function addCommands(connection: Connection, workspace: Workspace): void {
  connection.onExecuteCommand(
    refusing(async (params, token) => {
      if (params.command === APPLY_FIX) {
        const [uri, edits] = params.arguments ?? [];
        return connection.workspace.applyEdit({ changes: { [uri]: edits } });
      }
      if (params.command === OPEN_INSTANCE)
        return connection.window.showDocument({ uri: params.arguments?.[0], takeFocus: true });
      const answer = await unlessSuperseded(execute(workspace, params, token));
      // Other editors do nothing with what a command returns.
      if (!workspace.client.extension) {
        const message = sentences(answer.message, answer.detail ?? '');
        await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
      }
      return answer;
    }),
  );
  connection.onRequest(
    subjectsRequest,
    refusing(async ({ uri, command }) => {
      const subjects = monitorChoices((await validModel(workspace, uri)).record.problem!, command);
      return subjects.map((subject) => ({ label: nameOf(subject), subject }));
    }),
  );
  connection.onRequest(
    sweepablesRequest,
    refusing(async ({ uri }) => {
      const { source, problem } = (await validModel(workspace, uri)).record;
      return sweepablesOf(source, problem!.model);
    }),
  );
  connection.onRequest(
    sweepRequest,
    refusing(async ({ uri, vary, token }, cancellation) =>
      workspace.sweeps.run(await validModel(workspace, uri), vary, cancellation, (progress) => {
        connection.sendProgress(sweepProgress, token, progress).catch(() => {});
      }),
    ),
  );
  connection.onRequest(
    exportRequest,
    refusing(async ({ uri, target, path }, token) =>
      unlessSuperseded(exportTo(await validModel(workspace, uri), target, path, token)),
    ),
  );
  connection.onRequest(
    insertSchemeRequest,
    refusing(async ({ uri, marginals }) => {
      const { source, problem } = (await validModel(workspace, uri)).record;
      if (source.syntax === null)
        throw new FpomdpError('Only a .fpomdp file can declare a scheme. Run Convert Model first.');
      if (!marginals.flat().every((variable) => problem!.model.states[variable]?.visible === false)) {
        throw new FpomdpError("The model's variables have changed since this scheme was found.");
      }
      return declareScheme(source, problem!, projectionOf(marginals));
    }),
  );
}
