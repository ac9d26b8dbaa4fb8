export { checkRequest } from './check/check-request.js';
export type { Api, Problem, Use } from './check/request-check.js';
export type { Calls, ClientRole, Place, Request, Unread } from './request.js';
