type NumberArray = Int32Array | Float64Array;

/**
 * A copy of plain data whose typed arrays lie in one piece of shared memory, so that sending it to
 * any number of threads copies none of them.
 */
export function inSharedMemory<Data>(data: Data): Data {
  let bytes = 0;
  mapArrays(data, (array) => {
    bytes += paddedLength(array);
    return array;
  });

  const memory = new SharedArrayBuffer(bytes);
  let offset = 0;
  return mapArrays(data, (array) => {
    const copy =
      array instanceof Int32Array
        ? new Int32Array(memory, offset, array.length)
        : new Float64Array(memory, offset, array.length);
    copy.set(array);
    offset += paddedLength(array);
    return copy;
  }) as Data;
}

function paddedLength(array: NumberArray): number {
  return (
    Math.ceil(array.byteLength / Float64Array.BYTES_PER_ELEMENT) * Float64Array.BYTES_PER_ELEMENT
  );
}

function mapArrays(value: unknown, replace: (array: NumberArray) => NumberArray): unknown {
  if (value instanceof Int32Array || value instanceof Float64Array) return replace(value);
  if (Array.isArray(value)) return value.map((item) => mapArrays(item, replace));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapArrays(item, replace)]),
  );
}
