/** A set of requests, as functions from their parameters to their results. */
type Api<Requests> = { [Name in keyof Requests]: (parameters: never) => unknown };

export type ParametersOf<Request> = Request extends (parameters: infer Given) => unknown ? Given : never;
export type ResultOf<Request> = Request extends (parameters: never) => infer Result ? Result : never;

export interface Request {
  readonly id: number;
  readonly name: string;
  readonly parameters: unknown;
}

/** `error` is a message for the user. */
export interface Response {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Sends requests over any channel of messages, and matches the responses to them. */
export class Caller<Requests extends Api<Requests>> {
  private readonly pending = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private count = 0;

  constructor(private readonly send: (request: Request) => void) {}

  call<Name extends keyof Requests & string>(
    name: Name,
    parameters: ParametersOf<Requests[Name]>,
  ): Promise<ResultOf<Requests[Name]>> {
    const id = ++this.count;
    return new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject });
      this.send({ id, name, parameters });
    });
  }

  receive({ id, result, error }: Response): void {
    if (error === undefined) this.pending.get(id)?.resolve(result as never);
    else this.pending.get(id)?.reject(new Error(error));
    this.pending.delete(id);
  }

  /** Fails the requests that have no response yet, as when the other side has ended. */
  failAll(error: Error): void {
    for (const each of this.pending.values()) each.reject(error);
    this.pending.clear();
  }
}
