// Package seek finds where a function is least in the unit cube of a few dimensions, under constraints. The
// function may jump, be flat, or have no value. It knows nothing of models.
//
//	survey.go     samples the whole cube and the edge of what is feasible, and picks a start in each basin
//	line.go       golden sections along an axis, which need only comparisons
//	newton.go     Newton's method in a trust region, wherever all is smooth
//	quadratic.go  the models that it steps by, and barrier.go their least point
//	evolve.go     an evolution strategy, wherever it is not
//	edge.go       Newton's method along a jump, a kink or the rim of a gap
//	search.go     the order of all that, and which optima are distinct
//	around.go     what holds an optimum where it is
//	stamina.go    the limit on slow samples
//	front.go      the trade-off against a second function
//
// Samples are compared by Deb's (2000) rule: the lesser violation wins, and then the lesser value. So no
// penalty has to be weighed against the function's units, and a feasible point is never given up for one that is
// not. gonum's methods want one finite number for each point, which is why they are not used here.
package seek
