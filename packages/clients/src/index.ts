export { judgeRequest } from './judge/judge-request.js';
export type { Api, Problem, Use } from './judge/judgement.js';
export type { Calls, ClientRole, Place, Request, Unread } from './request.js';
