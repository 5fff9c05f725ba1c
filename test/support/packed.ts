import { gzipSync } from 'node:zlib';
import AdmZip from 'adm-zip';

export const PACKED_TEXT = 'min\n x\nst\n x >= 26\nend\n';

/** That text in each packing. Those in base64 were written by libbz2 and liblzma. */
export const PACKED = {
  gz: gzipSync(PACKED_TEXT),
  bz2: Buffer.from(
    'QlpoOTFBWSZTWUApBtEAAAhZgAAQQAARAwYjDEAgADEAAAiZNM0T0WfDAsJIpqcqS2Qmi7kinChIIBSDaIA=',
    'base64',
  ),
  xz: Buffer.from(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAWbWluCiB4CnN0CiB4ID49IDI2CmVuZAoAAPpSizVHuZxgAAEvF4EISbEftvN9AQAAAAAEWVo=',
    'base64',
  ),
  zip: zipOf({ 'm.lp': PACKED_TEXT }),
};

export function zipOf(files: Record<string, string>) {
  const zip = new AdmZip();
  for (const [name, text] of Object.entries(files))
    zip.addFile(name, Buffer.from(text)).header.time = new Date(2000, 0);
  return zip.toBuffer();
}
