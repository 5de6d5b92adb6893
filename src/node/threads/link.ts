// A line between a thread and a worker that the thread can use while its event loop is blocked.

import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  resourceLimits,
  Worker,
  workerData,
} from 'node:worker_threads';

/** How often a thread that waits looks whether its worker is still there. */
const POLL_MILLISECONDS = 50;

/** A counter in shared memory, which workers raise with each reply. Several links may share one. */
type Bell = Int32Array;

export interface Link<Request, Reply> {
  send(request: Request): void;
  receive(): Reply | undefined;
  /** Whether the worker has loaded its code. Requests before that wait in line. */
  isReady(): boolean;
  isAlive(): boolean;
  close(): void;
}

interface WorkerEnd {
  readonly port: MessagePort;
  readonly bell: Bell;
  readonly ready: Int32Array;
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

/** The worker uses no CPU between requests, and never keeps the process alive. */
export function startWorker<Request, Reply>(file: URL, bell: Bell): Link<Request, Reply> {
  const { port1: port, port2 } = new MessageChannel();
  const end: WorkerEnd = { port: port2, bell, ready: sharedIntegers(1) };
  const worker = new Worker(file, { workerData: end, transferList: [port2], resourceLimits });
  worker.unref();
  // A worker's end is noticed through `isAlive`, and its work is done again elsewhere.
  worker.on('error', () => {});
  return {
    send: (request) => port.postMessage(request),
    receive: () => receiveMessageOnPort(port)?.message as Reply | undefined,
    isReady: () => Atomics.load(end.ready, 0) === 1,
    // The exit event needs the event loop. Node's postMessage says at once whether the other end of the port is open.
    isAlive: () => (port.postMessage(null) as unknown) === true,
    close() {
      port.close();
      void worker.terminate();
    },
  };
}

/** Blocks until the bell has moved on from `rings`, or for a short while. False if it has not. */
export function awaitBell(bell: Bell, rings: number): boolean {
  return Atomics.wait(bell, 0, rings, POLL_MILLISECONDS) !== 'timed-out';
}

/** The worker's side. A request may have any number of replies. */
export function serve<Request, Reply>(
  handle: (request: Request, reply: (reply: Reply) => void) => void | Promise<void>,
): void {
  const { port, bell, ready } = workerData as WorkerEnd;
  const reply = (message: Reply): void => {
    port.postMessage(message);
    Atomics.add(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  port.on('message', (request: Request | null) => {
    if (request !== null) void handle(request, reply);
  });
  Atomics.store(ready, 0, 1);
}
