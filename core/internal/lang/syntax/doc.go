// Package syntax scans and parses the model language into a tree that keeps positions.
//
// The tree is unambiguous: x(1 - x) is a product and f(1 - x) a call, because the parser first
// notes which names the text declares as functions. What the names stand for is left to package
// lang.
package syntax
