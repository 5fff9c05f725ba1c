import {
  type ClientCapabilities,
  type Connection,
  DidChangeConfigurationNotification,
  Emitter,
} from 'vscode-languageserver';

/** The setting `benders.diagnostics.severity`: for a code, a severity or "off". */
export type Severities = Readonly<Record<string, unknown>>;

/** The editor's settings that bear on reading, as the user has written them. */
export class Settings {
  severities: Severities = {};
  /** Resolves when `severities` is up to date. */
  loaded: Promise<void> = Promise.resolve();
  private readonly emitter = new Emitter<void>();
  readonly onDidChange = this.emitter.event;
  private readonly patterns = new Map<string, Promise<unknown>>();
  private isAvailable = false;

  constructor(private readonly connection: Connection) {
    connection.onDidChangeConfiguration(() => {
      this.reload();
      this.emitter.fire();
    });
  }

  adaptTo({ workspace }: ClientCapabilities): void {
    this.isAvailable = workspace?.configuration === true;
    this.connection.onInitialized(() => {
      this.reload();
      if (workspace?.didChangeConfiguration?.dynamicRegistration)
        void this.connection.client.register(DidChangeConfigurationNotification.type);
    });
  }

  masterPatterns(uri: string): Promise<unknown> {
    const patterns = this.patterns.get(uri) ?? this.ask('benders.master', uri);
    this.patterns.set(uri, patterns);
    return patterns;
  }

  private reload(): void {
    this.patterns.clear();
    this.loaded = this.ask('benders.diagnostics.severity').then(
      (severities) => void (this.severities = (severities ?? {}) as Severities),
    );
  }

  private async ask(section: string, scopeUri?: string): Promise<unknown> {
    if (!this.isAvailable) return undefined;
    return this.connection.workspace.getConfiguration({ section, scopeUri }).catch(() => undefined);
  }
}
