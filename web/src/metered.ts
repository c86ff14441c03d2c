/** The Network Information API, which only some browsers have. */
interface Connection {
  saveData?: boolean;
  type?: string;
}

/** Whether the browser says that its user pays for data, or wants to save it. */
export function isMetered(): boolean {
  const { connection } = navigator as { connection?: Connection };
  return connection?.saveData === true || connection?.type === "cellular";
}
