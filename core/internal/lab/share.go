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
	// Relay, if set, divides the study's batches.
	Relay Relay
	// Outline, if set, asks a survey of a plane to solve nothing, but to say there what it needs besides the Known
	// parts. Once that is nothing, its result has the cells that it infers. A Raw part of it pairs the values of its two axes.
	Outline *Outline
}

// Outline is the next round of a survey.
type Outline struct {
	// Wanted indexes the cells to solve, and Open counts those that are undecided.
	Wanted []int `json:"wanted"`
	Open   int   `json:"open"`
	// Last says that no round follows, and nothing will be inferred.
	Last bool `json:"last"`
}

// Relay joins a worker to others that run the same study, so that each solves only some tasks of its batches.
type Relay interface {
	// Begin says that the study has come to its next batch.
	Begin(tasks, grain int)
	// Next returns what the others have found in that batch, or else the tasks to solve here, given the first that
	// has no answer. It may wait, and may return neither.
	Next(gap int) (heard []Part, from, to int)
	// Tell passes on the answers to those tasks.
	Tell(Part)
}

// Part has the answers to a batch's tasks from one on.
type Part struct {
	From    int
	Answers []Answer
}
