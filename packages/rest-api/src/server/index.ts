import { createHash, timingSafeEqual } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { fastify, type FastifyError, type FastifyReply, type FastifyRequest } from 'fastify';
import { errorResponse, type ApiRequest, type ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import { ROUTES, type Operation, type Route } from '../routes.js';
import { openApi } from './openapi.js';
import { Pool, type PoolOptions } from './pool.js';

export interface ServerOptions extends PoolOptions {
  readonly host: string;
  readonly port: number;
  readonly token: string;
  readonly version: string;
  readonly bodyBytes: number;
  readonly log: (message: string) => void;
}

export interface Server {
  readonly address: string;
  /** Takes no more requests, and finishes those under way. */
  close(): Promise<void>;
}

/** How long a client may take to send a request. */
const UPLOAD_MILLISECONDS = 300_000;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const json = (value: object): ApiResponse => ({ status: 200, type: 'application/json', body: JSON.stringify(value) });

/** Starts the HTTP server, which only passes bytes along. The workers do all the parsing and all the work. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { host, port, version, bodyBytes, log } = options;
  let isClosing = false;

  function send(reply: FastifyReply, { status, type, body, total }: ApiResponse): FastifyReply {
    if (status >= 500) log(`${reply.request.method} ${reply.request.routeOptions.url}: ${body}`);
    if (total !== undefined) reply.header('x-total-count', total);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    if (isClosing) reply.header('connection', 'close');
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

  const token = digest(options.token);
  const authorise = (request: FastifyRequest, reply: FastifyReply, next: () => void): void => {
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (given !== undefined && timingSafeEqual(digest(given), token)) next();
    else
      send(
        reply,
        errorResponse(
          restProblem(
            'unauthorized',
            given ? 'The token is wrong' : 'The request has no token',
            "Send `Authorization: Bearer TOKEN`, with the server's ODSL_TOKEN or the one that it printed.",
          ),
        ),
      );
  };

  const pool = new Pool(options);
  function answer(
    operation: Operation,
    { method, params, url, headers, body }: FastifyRequest,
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
      body: body as Buffer | undefined,
    });
  }

  for (const [operation, { method, paths, isOpen }] of Object.entries(ROUTES) as [Operation, Route][]) {
    for (const url of paths)
      app.route({
        method,
        url,
        onRequest: isOpen ? [] : [authorise],
        handler: async (request, reply) => send(reply, await answer(operation, request)),
      });
  }
  app.get('/openapi.json', (_, reply) => send(reply, json(openApi(version))));
  for (const service of ['object', 'data'])
    app.get(`/api/${service}`, { onRequest: authorise }, (_, reply) => send(reply, json({ service, version })));

  const close = async (): Promise<void> => {
    isClosing = true;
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
