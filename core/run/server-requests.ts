import type { Conversion } from '../formats/convert';
import type { Format } from '../formats/reading';

/** What the extension asks of the language server beyond the protocol. `error` is a whole sentence. */
export interface ServerRequests {
  /** Converts the open document, or else the file on disk. */
  'benders/convert': {
    parameters: { readonly uri: string; readonly format: Format };
    result: Conversion | { readonly error: string };
  };
  /** Publishes the diagnostics of a file that no editor holds as text: gzipped, or too large. */
  'benders/checkFile': {
    parameters: { readonly uri: string };
    result: { readonly errors: number; readonly warnings: number } | { readonly error: string };
  };
  /** Takes those diagnostics back. */
  'benders/forgetFile': { parameters: { readonly uri: string }; result: null };
}
