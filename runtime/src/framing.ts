/** Messages on a stream of bytes, as LSP and DAP both frame them. */

export function framed(body: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from(`Content-Length: ${body.length}\r\n\r\n`), body]);
}

export class Unframer {
  private pieces: Buffer[] = [];
  private size = 0;
  /** Of the body under way. */
  private length?: number;

  constructor(private readonly receive: (body: Uint8Array) => void) {}

  take(piece: Buffer): void {
    this.pieces.push(piece);
    this.size += piece.length;
    if (this.size < (this.length ?? 0)) return;
    let rest = Buffer.concat(this.pieces);
    for (;;) {
      if (this.length === undefined) {
        const end = rest.indexOf("\r\n\r\n");
        if (end < 0) break;
        const digits = /content-length: *(\d+)/i.exec(rest.toString("latin1", 0, end))?.[1];
        this.length = digits === undefined ? undefined : Number(digits);
        rest = rest.subarray(end + 4);
      } else if (rest.length >= this.length) {
        this.receive(new Uint8Array(rest.subarray(0, this.length)));
        [rest, this.length] = [rest.subarray(this.length), undefined];
      } else break;
    }
    [this.pieces, this.size] = [[rest], rest.length];
  }
}
