import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Component, Instantiate, Invalidate, Requires, Validate } from 'ipojo';
import type { Handler } from './handler.js';

/** Listens on loopback, on the port in PORT or on a free one. */
@Component
@Instantiate({ name: 'server' })
export class Server {
  @Requires private handler!: Handler;
  private readonly http = createServer((_request, response) => this.respond(response));

  get url(): string {
    return `http://127.0.0.1:${(this.http.address() as AddressInfo).port}/`;
  }

  @Validate async listen() {
    // Clients close their idle connections, so that none is closed under a request.
    this.http.keepAliveTimeout = 0;
    await once(this.http.listen(Number(process.env.PORT ?? 0), '127.0.0.1'), 'listening');
    console.log(`Listening on ${this.url}`);
  }

  @Invalidate async close() {
    await once(this.http.close(), 'close');
  }

  private async respond(response: ServerResponse) {
    try {
      response.end(JSON.stringify(await this.handler.answer()));
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  }
}
