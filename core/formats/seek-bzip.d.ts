declare module 'seek-bzip' {
  /** Unpacks one stream, and reads no byte past its end. */
  export function decode(
    input: { readByte(): number; read(into: Uint8Array, offset: number, length: number): number },
    output: { writeByte(byte: number): void },
  ): void;
}
