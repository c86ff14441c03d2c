package poincare

import "saltus/core/internal/hybrid"

// Skim follows the news of a return. It lets up to so many more pass without a pause, if nothing else
// happens meanwhile. At the next pause, HearSkimmed must come before Hear.
func (f *Follower) Skim(returns int) {
	for i, end := range f.earlyEnds {
		if f.peaks[i] > 0 && f.Returns < end.returns {
			return
		}
	}
	if f.section.trusted() {
		f.Run.Skim(min(returns, f.pausesPerLook-1))
	}
}

// HearSkimmed counts the returns in Run.Skimmed.
func (f *Follower) HearSkimmed() {
	s := &f.Run.Skimmed
	var arrival hybrid.Point
	for k := range s.Count {
		arrival.T, arrival.Mantissa, _ = s.At(k)
		// The first test of notePeaks is repeated here, since calls are dear in WebAssembly.
		for i, m := range arrival.Mantissa {
			if !(m > 0 && m <= f.peaks[i]) {
				f.notePeaks(&arrival)
				break
			}
		}
		f.Returns++
	}
	f.lastReturn, f.LastJump, f.pauses = arrival.T, arrival.T, f.pauses+s.Count
	f.wait.reset(s.Steps, f.Patience)
	s.Count = 0
}
