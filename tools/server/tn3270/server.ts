/** The TN3270 and TN3270E server: plugs each client into a 3270 device of the machine. */
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { Connection, type ConnectionOptions } from './connection.ts';

export interface Tn3270Options extends ConnectionOptions {
  /** 0 picks a free one. */
  port: number;
  /** Loopback by default. */
  host?: string;
}

export interface Tn3270Server {
  readonly host: string;
  readonly port: number;
  connectionCount(): number;
  /** Drops every client and stops listening. */
  close(): Promise<void>;
}

const MOST_CONNECTIONS = 1000;

/** Rejects with the host's error, such as EADDRINUSE, if it cannot listen. */
export async function startTn3270Server(options: Tn3270Options): Promise<Tn3270Server> {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    new Connection(socket, options);
  });
  server.maxConnections = MOST_CONNECTIONS;
  server.listen(options.port, options.host ?? '127.0.0.1');
  await once(server, 'listening');
  server.on('error', (error) => options.onError?.(error));

  const { address, port } = server.address() as AddressInfo;
  return {
    host: address,
    port,
    connectionCount: () => sockets.size,
    async close(): Promise<void> {
      const closings = [...sockets].map((socket) => once(socket.destroy(), 'close'));
      await Promise.all([...closings, new Promise((resolve) => server.close(resolve))]);
    },
  };
}
