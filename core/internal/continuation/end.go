package continuation

// Reason says why a curve was followed no further, in words that fit after "because".
type Reason string

// The reasons. With the last three, the curve is Lost.
const (
	AtBound   Reason = "it leaves the range"
	Closed    Reason = "it is back at its start"
	Stopped   Reason = "no more of it was wanted"
	Cancelled Reason = "the work was cancelled"
	Stuck     Reason = "no step succeeds"
	Crawled   Reason = "the steps stay too short"
	Exhausted Reason = "it takes too many steps"
)

// End is where and why a curve was left.
type End[P Point] struct {
	Reason Reason
	At     P
	// Range is the index of the one that is left, for AtBound.
	Range int
	// Cause is why the shortest step failed, for Stuck, and the context's error, for Cancelled.
	Cause error
}

// Lost reports whether the curve may go on where the tracer could not.
func (e End[P]) Lost() bool { return e.Reason == Stuck || e.Reason == Crawled || e.Reason == Exhausted }

// Because is the reason with its cause.
func (e End[P]) Because() string {
	if e.Reason == Stuck {
		return string(e.Reason) + ": " + e.Cause.Error()
	}
	return string(e.Reason)
}
