// The page's modules are checked along with these, and keep a timer as a number.
export {};

declare global {
  function setTimeout(act: () => void, delay: number): number;
}
