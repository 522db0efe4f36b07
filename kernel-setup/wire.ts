// Jupyter's messaging protocol, version 5.3, on ZeroMQ. tslab's own server drops what a socket is too busy to take.
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import { requireFromTslab } from "./tslab.js";

export const PROTOCOL_VERSION = "5.3";
const DELIMITER = Buffer.from("<IDS|MSG>");

type Channel = "shell" | "control" | "stdin" | "iopub" | "hb";

/** The connection file that Jupyter writes. */
export type Connection = Record<`${Channel}_port`, number> & {
  transport: string;
  ip: string;
  key: string;
  signature_scheme: string;
};

export interface Request {
  channel: "shell" | "control";
  identities: Buffer[];
  header: { msg_type: string; username?: string };
  content: { code?: string; cursor_pos?: number } & Partial<
    Record<"silent" | "store_history" | "stop_on_error" | "restart", boolean>
  >;
}

interface Socket extends AsyncIterable<Buffer[]> {
  bind(address: string): Promise<void>;
  send(frames: (Buffer | string)[]): Promise<void>;
  close(): void;
}

/** The kernel's five sockets. Messages leave in the order in which they were given. */
export class Wire {
  readonly #connection: Connection;
  readonly #sockets: Record<Channel, Socket>;
  readonly #session = randomUUID();
  #sending = Promise.resolve();

  constructor(connection: Connection) {
    type Sockets = Record<"Router" | "Publisher" | "Reply", new (options: object) => Socket>;
    const { Router, Publisher, Reply } = requireFromTslab()("zeromq") as Sockets;
    // At its high-water mark a socket would drop messages; 0 means that there is none.
    const options = { sendHighWaterMark: 0, linger: 1000 };
    this.#connection = connection;
    this.#sockets = {
      shell: new Router(options),
      control: new Router(options),
      stdin: new Router(options),
      iopub: new Publisher(options),
      hb: new Reply(options),
    };
  }

  /** Passes each authentic request to `receive`, until the wire is closed. */
  async listen(receive: (request: Request) => void): Promise<void> {
    const { transport, ip } = this.#connection;
    for (const [channel, socket] of Object.entries(this.#sockets)) {
      const port = this.#connection[`${channel as Channel}_port`];
      await socket.bind(`${transport}://${ip}${transport === "ipc" ? "-" : ":"}${port}`);
    }
    await Promise.all([this.#read("shell", receive), this.#read("control", receive), this.#echoHeartbeats()]);
  }

  reply(request: Request, content: object): void {
    const type = request.header.msg_type.replace(/_request$/, "_reply");
    this.#send(request.channel, request.identities, request, type, content);
  }

  publish(parent: Request, type: string, content: object): void {
    this.#send("iopub", [type], parent, type, content);
  }

  async close(): Promise<void> {
    await this.#sending;
    for (const socket of Object.values(this.#sockets)) socket.close();
  }

  async #read(channel: Request["channel"], receive: (request: Request) => void): Promise<void> {
    for await (const frames of this.#sockets[channel]) {
      try {
        receive({ channel, ...this.#decode(frames) });
      } catch (error) {
        console.error(`Ignored a message on the ${channel} channel: ${String(error)}`);
      }
    }
  }

  async #echoHeartbeats(): Promise<void> {
    for await (const frames of this.#sockets.hb) await this.#sockets.hb.send(frames);
  }

  #decode(frames: Buffer[]): Omit<Request, "channel"> {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (start < 0 || frames.length < start + 6) throw new Error("it is incomplete.");
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    const expected = Buffer.from(this.#sign(parts));
    if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) {
      throw new Error("its signature is wrong.");
    }
    const [header, , , content] = parts.map((part): unknown => JSON.parse(part.toString()));
    return { identities: frames.slice(0, start), header, content } as Omit<Request, "channel">;
  }

  /** An empty key turns signing off. */
  #sign(parts: (Buffer | string)[]): string {
    const { key, signature_scheme } = this.#connection;
    if (!key) return "";
    const hash = createHmac(signature_scheme.replace(/^hmac-/, ""), key);
    for (const part of parts) hash.update(part);
    return hash.digest("hex");
  }

  #send(channel: Channel, route: (Buffer | string)[], parent: Request, type: string, content: object): void {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.#session,
      username: parent.header.username ?? "",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent.header, {}, content].map((part) => JSON.stringify(part));
    const frames = [...route, DELIMITER, this.#sign(parts), ...parts];
    this.#sending = this.#sending.then(() => this.#sockets[channel].send(frames)).catch(console.error);
  }
}
