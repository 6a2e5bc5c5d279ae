import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fastify, type FastifyError, type FastifyReply, type FastifyRequest } from 'fastify';
import { errorResponse, type ApiRequest, type ApiResponse, type Client } from '../messages.js';
import { readOnlyToken, restProblem } from '../problems.js';
import { ROUTES, type Operation, type Route } from '../routes.js';
import { accessLine } from './access-log.js';
import { openApi } from './openapi.js';
import { Pool, type PoolOptions } from './pool.js';
import { Shutdown } from './shutdown.js';
import { clientFinder, type Token } from './tokens.js';

export type { Token };

export interface ServerOptions extends PoolOptions {
  readonly host: string;
  readonly port: number;
  readonly tokens: readonly Token[];
  readonly version: string;
  readonly bodyBytes: number;
  readonly log: (message: string) => void;
  /** Takes a line for each request. */
  readonly logAccess: ((line: string) => void) | undefined;
}

export interface Server {
  readonly address: string;
  /** Takes no more requests, and finishes those under way. */
  close(): Promise<void>;
}

/** How long a client may take to send a request. */
const UPLOAD_MILLISECONDS = 300_000;

const json = (value: object): ApiResponse => ({ status: 200, type: 'application/json', body: JSON.stringify(value) });

/** Starts the HTTP server, which only passes bytes along. The workers do all the parsing and all the work. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { host, port, version, bodyBytes, log, logAccess, tokens } = options;
  const clients = new WeakMap<IncomingMessage, Client>();

  function send(reply: FastifyReply, { status, type, body, total, etag }: ApiResponse): FastifyReply {
    if (status >= 500) log(`${reply.request.method} ${reply.request.routeOptions.url}: ${body}`);
    if (total !== undefined) reply.header('x-total-count', total);
    if (etag !== undefined) reply.header('etag', etag);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    if (shutdown.hasBegun) reply.header('connection', 'close');
    return reply.code(status).header('x-content-type-options', 'nosniff').type(`${type}; charset=utf-8`).send(body);
  }

  function sendError({ statusCode = 500, message }: FastifyError, _: FastifyRequest, reply: FastifyReply): void {
    const problem =
      statusCode === 413
        ? restProblem(
            'tooLarge',
            `The body is larger than ${bodyBytes / 1e6} MB`,
            'Send it in parts, or start the server with a higher --max-body.',
          )
        : restProblem(statusCode < 500 ? 'badRequest' : 'internal', message, '/openapi.json describes the routes.');
    // If the connection closed while the client was still sending, the client would never see the response.
    if (statusCode === 413) reply.removeHeader('connection').request.raw.resume();
    send(reply, errorResponse(problem));
  }

  const app = fastify({
    bodyLimit: bodyBytes,
    requestTimeout: UPLOAD_MILLISECONDS,
    return503OnClosing: false,
    frameworkErrors: sendError,
    routerOptions: { maxParamLength: 16_000, ignoreTrailingSlash: true, querystringParser: () => ({}) },
  });
  const shutdown = new Shutdown(app.server);
  if (logAccess) {
    // This listens to the server itself, so that it also sees the requests that Fastify refuses before any route.
    app.server.prependListener('request', (request, response) => {
      const [start, address] = [performance.now(), request.socket.remoteAddress ?? null];
      response.once('close', () => {
        const [user, status] = [clients.get(request)?.name ?? null, response.headersSent ? response.statusCode : null];
        logAccess(accessLine(request, { address, user, status, milliseconds: performance.now() - start }, tokens));
      });
    });
  }
  app.setErrorHandler(sendError);
  app.setNotFoundHandler(({ method, url }, reply) =>
    send(
      reply,
      errorResponse(
        restProblem(
          'noRoute',
          `There is no route ${method} ${url.replace(/\?.*/, '')}`,
          '/openapi.json lists the routes.',
        ),
      ),
    ),
  );
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => {
    done(null, body);
  });

  const findClient = clientFinder(tokens);
  const authorise = (
    { headers, method, raw, routeOptions }: FastifyRequest,
    reply: FastifyReply,
    next: () => void,
  ): void => {
    const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
    const client = given === undefined ? undefined : findClient(given);
    if (!client) {
      const hint =
        "Send `Authorization: Bearer TOKEN`, with the server's ODSL_TOKEN, one of its --tokens, or the one that it printed.";
      send(
        reply,
        errorResponse(restProblem('unauthorized', given ? 'The token is wrong' : 'The request has no token', hint)),
      );
      return;
    }
    clients.set(raw, client);
    // Whether commands change anything shows only when a worker has parsed them.
    const changes = !['GET', 'HEAD'].includes(method) && !ROUTES.runCommands.paths.includes(routeOptions.url ?? '');
    if (client.isReadOnly && changes) send(reply, errorResponse(readOnlyToken(client.name)));
    else next();
  };

  const pool = new Pool(options);
  function answer(
    operation: Operation,
    { method, params, url, headers, body, raw }: FastifyRequest,
  ): ApiResponse | Promise<ApiResponse> {
    if (method === 'GET' && Number(headers['content-length']) > 0)
      return errorResponse(restProblem('badRequest', 'A GET cannot have a body', 'Put the parameters in the URL.'));
    if ((headers['content-encoding'] ?? 'identity') !== 'identity')
      return errorResponse(restProblem('badRequest', 'A body cannot be compressed', 'Send it as it is.'));
    const environment = headers['x-odsl-environment'] as string | undefined;
    const path = { ...(params as ApiRequest['path']) };
    return pool.run({
      operation,
      path,
      query: /\?.*/s.exec(url)?.[0] ?? '',
      environment,
      accept: headers.accept,
      ifMatch: headers['if-match'],
      ifNoneMatch: headers['if-none-match'],
      body: body as Buffer | undefined,
      client: clients.get(raw) ?? { name: '', isReadOnly: true },
    });
  }

  for (const [operation, { method, paths, isOpen }] of Object.entries(ROUTES) as [Operation, Route][]) {
    for (const url of paths)
      app.route({
        method,
        url,
        onRequest: isOpen ? [] : [authorise],
        handler: async (request, reply) =>
          send(reply, await shutdown.during(request.socket, answer(operation, request))),
      });
  }
  app.get('/openapi.json', (_, reply) => send(reply, json(openApi(version))));
  for (const service of ['object', 'data'])
    app.get(`/api/${service}`, { onRequest: authorise }, (_, reply) => send(reply, json({ service, version })));

  const close = async (): Promise<void> => {
    shutdown.begin(options.seconds * 1000);
    await app.close();
    pool.close();
  };
  try {
    await app.listen({ host, port });
  } catch (error) {
    await close();
    throw error;
  }
  return {
    address: `http://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    close,
  };
}
