// Package floquet finds multipliers and exponents that are too small for a fundamental matrix to show.
//
// The linearized motion is recorded as a History. It is cut into factors that each contract little,
// and a Frame is carried through them and orthonormalised after each, so that no product of them is
// ever formed. Variables that do not act on each other both ways are taken apart first.
package floquet
