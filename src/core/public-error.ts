import { type ErrorDetails, SitesiftError as OwnError } from './errors.js';

/** The error class as programs get it. They may give their own errors codes that sitesift does not have. */
export const PublicError = OwnError as Pick<
  typeof OwnError,
  'prototype' | 'captureStackTrace' | typeof Symbol.hasInstance
> &
  (new (
    code: Uppercase<string>,
    message: string,
    details?: ErrorDetails,
  ) => OwnError);
export type PublicError = OwnError;
