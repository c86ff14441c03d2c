export function addressOf(name: string): URL {
  return new URL(name, import.meta.url);
}

/** Fetches a file that lies beside the page's script. embed.html has embed/parcels.ts instead. */
export async function fetchFile(name: string): Promise<Blob> {
  const response = await fetch(addressOf(name));
  if (!response.ok) throw new Error(`${name} could not be loaded (status ${response.status})`);
  return new Blob([await response.arrayBuffer()]);
}
