import { OdslError } from '@odsl/model';
import { Failure } from '@odsl/runtime';
import { readStore } from '@odsl/runtime/data';
import { errorResponse, type ApiRequest, type ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import type { Operation } from '../routes.js';
import { deleteItem, saveObjects, tagObject } from './changes.js';
import { runCommands } from './commands.js';
import { listData, readData } from './data.js';
import { Exchange, type ServerHost } from './exchange.js';
import { listObjects, readObject } from './objects.js';

export type { ApiRequest, ServerHost };

/** This route needs no token, so the response does not say what is wrong. */
function health(exchange: Exchange): ApiResponse {
  try {
    readStore(exchange.context, (view) => view.catalogue.ids('environment'));
    return exchange.json({ status: 'ok' });
  } catch {
    return { ...exchange.json({ status: 'unavailable' }), status: 503 };
  }
}

const HANDLERS: Readonly<Record<Operation, (exchange: Exchange) => ApiResponse>> = {
  health,
  runCommands,
  listData,
  readData,
  listObjects,
  readObject,
  saveObjects,
  deleteObject: deleteItem('object'),
  deleteData: deleteItem('data'),
  tagObject,
};

export function answer(request: ApiRequest, host: ServerHost): ApiResponse {
  try {
    return HANDLERS[request.operation](new Exchange(request, host));
  } catch (error) {
    if (error instanceof OdslError || error instanceof Failure) return errorResponse(error);
    return errorResponse(
      restProblem(
        'internal',
        `Internal error: ${error instanceof Error ? error.message : String(error)}`,
        'This is a fault of odsl, not of the request.',
      ),
    );
  }
}
