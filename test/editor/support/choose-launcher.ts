export interface Machine {
  readonly platform: NodeJS.Platform;
  readonly hasChromium: boolean;
  /** code-server compiles one native module. */
  readonly hasCompiler: boolean;
  readonly hasDisplay: boolean;
}

/** Decides from what is installed, never by trying the network. */
export function chooseLauncher({ platform, hasChromium, hasCompiler, hasDisplay }: Machine) {
  if (platform === 'linux' && hasChromium && hasCompiler) return 'code-server';
  return platform !== 'linux' || hasDisplay ? 'desktop' : undefined;
}
