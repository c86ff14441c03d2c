// User Timing entries, for the benchmark and the browser's profiler. Only the newest of a name stays.

export function mark(name: string): void {
  performance.clearMarks(`saltus:${name}`);
  performance.mark(`saltus:${name}`);
}

export function measure(name: string, start: number): void {
  performance.clearMeasures(`saltus:${name}`);
  performance.measure(`saltus:${name}`, { start });
}
