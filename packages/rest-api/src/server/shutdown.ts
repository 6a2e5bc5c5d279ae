import type { Server } from 'node:http';
import type { Socket } from 'node:net';

/** How long a client may send or take nothing once the server is closing. */
const STALL_MILLISECONDS = 2000;

/** Keeps a slow client from holding up the server's end. A request that a worker has is always finished. */
export class Shutdown {
  private readonly sockets = new Set<Socket>();
  private readonly working = new Map<Socket, number>();
  /** How long an upload or a download may still take, once the server is closing. */
  private limit: number | undefined;

  constructor(server: Server) {
    server.on('connection', (socket) => {
      this.sockets.add(socket.once('close', () => this.sockets.delete(socket)));
    });
  }

  get hasBegun(): boolean {
    return this.limit !== undefined;
  }

  begin(limitMilliseconds: number): void {
    this.limit = limitMilliseconds;
    for (const socket of this.sockets) this.hurry(socket);
  }

  /** Spares a socket while its request is worked on. */
  async during<Result>(socket: Socket, work: Result | Promise<Result>): Promise<Result> {
    this.working.set(socket, (this.working.get(socket) ?? 0) + 1);
    if (this.hasBegun) socket.setTimeout(0);
    try {
      return await work;
    } finally {
      const others = (this.working.get(socket) ?? 1) - 1;
      if (others > 0) this.working.set(socket, others);
      else this.working.delete(socket);
      this.hurry(socket);
    }
  }

  private hurry(socket: Socket): void {
    if (this.limit === undefined || this.working.has(socket)) return;
    const end = (): void => {
      if (!this.working.has(socket)) socket.destroy();
    };
    socket.setTimeout(STALL_MILLISECONDS, end);
    setTimeout(end, Math.max(this.limit, STALL_MILLISECONDS)).unref();
  }
}
