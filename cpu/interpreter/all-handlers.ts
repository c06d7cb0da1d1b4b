import type { Handlers } from './handler.ts';

export const HANDLERS: Handlers = {};
