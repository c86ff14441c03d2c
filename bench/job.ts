/** The job that yardstick.c does, as a request. */
export const job = {
  study: "sweep",
  model: "baek2012",
  param: "q",
  from: 0.5,
  to: 30,
  points: 1000,
  transient: 499,
  keep: 1,
  rtol: 1e-9,
  exhaustive: true,
  workers: 1,
};

/** The checksum covers this many columns from the first. Later ones may be chaotic. */
export const checkedColumns = 100;
