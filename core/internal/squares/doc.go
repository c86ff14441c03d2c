// Package squares makes a sum of squares least, from a start and within bounds.
//
// The method is Levenberg and Marquardt's with a trust region (Moré 1978). The region is measured in relative
// changes, so units do not matter, and an unknown that has lost its effect is not sent to infinity. The sum may
// jump or bend along known edges, each a [Fence]: a search crosses one if that pays, and otherwise slides along it.
//
// gonum has no such method, and its factorizations round differently from one processor to the next. Here
// products are wrapped in float64(), which keeps them from being fused, so a search takes the same course everywhere.
package squares
