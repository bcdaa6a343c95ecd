// An IndexedDB database as JSON, and back. Both functions run in a page, so each stands alone.
export interface Dump {
  version: number;
  stores: {
    name: string;
    keyPath: string | string[] | null;
    autoIncrement: boolean;
    records: { key: IDBValidKey; value: any }[];
  }[];
}

export async function dump(name: string): Promise<Dump> {
  const resultOf = <T>(request: IDBRequest<T>) =>
    new Promise<T>((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  const encode = async (value: unknown): Promise<unknown> => {
    if (value === undefined) return { $undefined: true };
    if (value instanceof Date) return { $Date: value.toISOString() };
    if (value instanceof Map) return { $Map: [...value] };
    if (value instanceof File) {
      const { name, type, lastModified } = value;
      return { $File: await value.text(), name, type, lastModified };
    }
    if (!value || typeof value !== 'object') return value;
    const entries = Object.entries(value).map(async ([key, one]) => [key, await encode(one)]);
    return Object.fromEntries(await Promise.all(entries));
  };

  const database = await resultOf(indexedDB.open(name));
  const stores = [...database.objectStoreNames].map(async (name) => {
    const store = database.transaction(name).objectStore(name);
    const { keyPath, autoIncrement } = store;
    const [keys, values] = await Promise.all([
      resultOf(store.getAllKeys()),
      resultOf(store.getAll()),
    ]);
    const records = keys.map(async (key, index) => ({ key, value: await encode(values[index]) }));
    return { name, keyPath, autoIncrement, records: await Promise.all(records) };
  });
  database.close();
  return { version: database.version, stores: await Promise.all(stores) };
}

export function restore(name: string, { version, stores }: Dump): Promise<void> {
  const decode = (value: any): unknown => {
    if (!value || typeof value !== 'object') return value;
    if (value.$undefined) return undefined;
    if (value.$Date) return new Date(value.$Date);
    if (value.$Map) return new Map(value.$Map);
    if (value.$File) return new File([value.$File], value.name, value);
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, decode(one)]));
  };

  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name, version);
    request.onerror = () => reject(request.error);
    request.onsuccess = () => resolve(request.result.close());
    request.onupgradeneeded = () => {
      for (const { name, keyPath, autoIncrement, records } of stores) {
        const store = request.result.createObjectStore(name, { keyPath, autoIncrement });
        for (const { key, value } of records) store.add(decode(value), keyPath ? undefined : key);
      }
    };
  });
}
