// The first message is the compiled solver. Each later one is a question, answered in turn.
import { instantiate } from "./instantiate";
import type { Pulse, Question } from "./protocol";

/** Collects Go's garbage, if much has gathered. */
declare const saltusTidy: () => void;

/** After so many milliseconds without a question, the next is likely to be most of a frame away. */
const lull = 3;
let tidying: ReturnType<typeof setTimeout> | undefined;

const pulse = (): void => postMessage("working" satisfies Pulse);
// Go calls it during long work.
Object.assign(globalThis, { saltusPulse: pulse });

self.onmessage = (first: MessageEvent<WebAssembly.Module>): void => {
  const started = instantiate(first.data);
  self.onmessage = async ({ data }: MessageEvent<Question>): Promise<void> => {
    pulse();
    clearTimeout(tidying);
    try {
      const answer = (await started)(data.operation, data.json, data.bytes);
      postMessage(answer, { transfer: "bytes" in answer ? [answer.bytes.buffer] : [] });
      tidying = setTimeout(saltusTidy, lull);
    } catch (error) {
      // Go has exited. Only an uncaught error reaches the page, which then starts another worker.
      reportError(error);
    }
  };
};
