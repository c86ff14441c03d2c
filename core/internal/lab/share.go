package lab

// Share lets workers that have no memory in common divide a study of many like pieces, such as the paths of an
// ensemble. The zero value asks for the whole study, and one that cannot be divided ignores it.
type Share struct {
	// Raw asks for the pieces from From up to but not To, as a result that is good only for Known.
	// Otherwise the result describes the pieces before To, or all if that is 0.
	Raw      bool
	From, To int
	// Known has raw results of the same request, in order from the first piece. The study solves what they lack.
	Known []Result
}
