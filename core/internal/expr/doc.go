// Package expr is the expression graph that a model's equations are kept in.
//
// Equal expressions of one Graph are the same *Node, so common subexpressions are shared and
// pointers can key maps. Building simplifies, but never reorders arithmetic: what is written is
// what is rounded. Truth values are the numbers 0 and 1.
//
// A Graph is not safe for concurrent building. Its finished nodes may be read from anywhere, and
// Rewrite copies them into another Graph.
package expr
