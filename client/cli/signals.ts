/**
 * Ctrl-C, SIGTERM and a closed terminal call `stop`, and leave the process to write what it has.
 * A second Ctrl-C or SIGTERM ends it at once. A second SIGHUP does not, since a closed terminal sends two.
 */
export function stopOnSignals(stop: () => void): void {
  process.once('SIGINT', stop).once('SIGTERM', stop).on('SIGHUP', stop);
}
