import { Agent, get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Answer } from './handler.js';

export interface Load {
  clients: number;
  /** The load ends at either bound, or when `isDone` says so. */
  mostRequests: number;
  mostSeconds: number;
  isDone(): boolean;
  /** Runs after each request. The client sends its next one once this has settled. */
  afterRequest(answer: Answer | undefined): unknown;
}

/** Each client sends one request after another. A torn request saw more than one store. */
export async function runClients(url: string, load: Load) {
  const agent = new Agent({ keepAlive: true });
  const deadline = Date.now() + load.mostSeconds * 1000;
  const totals = { requests: 0, failed: 0, torn: 0 };

  async function request(): Promise<Answer> {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const sent = get(url, { agent, timeout: deadline - Date.now() + 1000 }, resolve);
      sent.on('error', reject).on('timeout', () => sent.destroy(new Error('No answer')));
    });
    const body = await text(response);
    if (response.statusCode !== 200) throw new Error(body);
    return JSON.parse(body);
  }

  async function client(): Promise<void> {
    while (!load.isDone() && totals.requests < load.mostRequests && Date.now() < deadline) {
      totals.requests++;
      const answer = await request().catch(() => undefined);
      if (!answer) totals.failed++;
      else if (new Set(answer.stores).size > 1) totals.torn++;
      await load.afterRequest(answer);
    }
  }

  await Promise.all(Array.from({ length: load.clients }, client));
  agent.destroy();
  return totals;
}
