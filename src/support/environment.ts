/** Whether this is the site's kernel, where nothing can be installed and no program can be started. */
export const IN_BROWSER: boolean = typeof process === "undefined";

/** Lets the signals and messages in that are waiting. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => (IN_BROWSER ? setTimeout(resolve, 0) : setImmediate(resolve)));
}
