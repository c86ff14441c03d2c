// Package poincare turns a model into its return map: the one interface that analyses use.
//
// A return is a firing of the section's impulse, whether that is a threshold, a clock or a plain
// section. A Follower watches one trajectory for returns; a Map takes any point of the section to
// its next return, with the exact derivative.
package poincare
