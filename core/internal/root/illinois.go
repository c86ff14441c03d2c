package root

// Illinois is false position, in which an end that stays counts for half as much each time (Dowell
// and Jarratt 1971). It needs no slope, and converges with the order 1.44.
type Illinois[P any] struct {
	// Trials bounds the calls of Between.
	Trials int
	// Between returns the place at a share of the way from the end that has stayed to the latest
	// trial, and the function's value there. It reports false if there is none, which ends the search.
	Between func(stayed, latest P, share float64) (place P, value float64, found bool)
	// Settled reports whether a trial is good enough, given the one before it.
	Settled func(before, place P, value float64) bool
}

// Find returns the last trial, or B if none could be made, and whether it is settled.
func (m Illinois[P]) Find(b Bracket[P]) (zero P, settled bool) {
	stayed, atStayed, latest, atLatest := b.A, b.AtA, b.B, b.AtB
	Narrow(b, func(b Bracket[P]) (place P, value float64, made bool) {
		if settled || b.Trials >= m.Trials {
			return place, 0, false
		}
		place, value, made = m.Between(stayed, latest, atStayed/(atStayed-atLatest))
		if !made {
			return place, 0, false
		}
		if value*atLatest < 0 {
			stayed, atStayed = latest, atLatest
		} else {
			atStayed /= 2
		}
		settled = m.Settled(latest, place, value)
		latest, atLatest = place, value
		return place, value, true
	})
	return latest, settled
}
