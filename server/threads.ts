import { parentPort, Worker } from "node:worker_threads";
import { type ErrorCode, LotwiseError, messageOf } from "../shared/basics/errors.js";
import { packageFile } from "./package-root.js";

/** The calls that a worker offers: for each, what goes in, what comes out, and any news on the way. */
export type Calls = Record<string, { input: unknown; output: unknown; news?: unknown }>;

type Response = { id: number } & ({ output: unknown } | { news: unknown } | { code?: ErrorCode; message: string });

interface Pending {
  resolve(output: never): void;
  reject(error: Error): void;
  onNews?(news: never): void;
}

/** The calling side of a worker thread. It keeps the process alive only while a call is open. */
export class Thread<C extends Calls> {
  /** Why it can take no more calls. */
  failure: LotwiseError | undefined;
  private readonly worker: Worker;
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;

  /** `crash` words the error that callers get if the worker dies or throws something unforeseen. */
  constructor(
    builtFile: string,
    workerData: unknown,
    private readonly crash: (cause: string) => LotwiseError,
  ) {
    this.worker = new Worker(packageFile(builtFile), { workerData, execArgv: [] });
    this.worker.on("message", (response: Response) => this.receive(response));
    this.worker.on("error", (error) => this.stop(crash(messageOf(error))));
    this.worker.on("exit", () => this.stop(crash("its thread ended")));
    this.worker.unref();
  }

  call<N extends keyof C>(
    name: N,
    input: C[N]["input"],
    onNews?: (news: C[N]["news"]) => void,
  ): Promise<C[N]["output"]> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      this.pending.set(id, { resolve, reject, onNews });
      this.worker.ref();
      this.worker.postMessage({ id, name, input });
    });
  }

  stop(failure = this.crash("it was stopped")): void {
    this.failure ??= failure;
    for (const { reject } of this.pending.values()) reject(this.failure);
    this.pending.clear();
    void this.worker.terminate();
  }

  private receive(response: Response): void {
    const call = this.pending.get(response.id);
    if ("news" in response) call?.onNews?.(response.news as never);
    // After an unforeseen error, a WebAssembly heap cannot be trusted with anyone's next call.
    else if ("message" in response && !response.code) this.stop(this.crash(response.message));
    else {
      this.pending.delete(response.id);
      if (this.pending.size === 0) this.worker.unref();
      if ("output" in response) call?.resolve(response.output as never);
      else call?.reject(new LotwiseError(response.code ?? "internal", response.message));
    }
  }
}

type Handlers<C extends Calls> = {
  [N in keyof C]: (input: C[N]["input"], notify: (news: C[N]["news"]) => void) => Promise<C[N]["output"]>;
};

/** The worker's side. */
export function serveCalls<C extends Calls>(handlers: Handlers<C>): void {
  const respond = (response: Response): void => parentPort?.postMessage(response);
  parentPort?.on("message", async ({ id, name, input }: { id: number; name: keyof C; input: never }) => {
    try {
      respond({ id, output: await handlers[name](input, (news) => respond({ id, news })) });
    } catch (error) {
      respond({ id, message: messageOf(error), code: error instanceof LotwiseError ? error.code : undefined });
    }
  });
}
