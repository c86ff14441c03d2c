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
	last := f.Returns + s.Count
	if !s.Below(f.peaks) {
		for k := range s.Count {
			var arrival hybrid.Point
			arrival.T, arrival.Mantissa, _ = s.At(k)
			f.notePeaks(&arrival)
			f.Returns++
		}
	}
	f.lastReturn, _, _ = s.At(s.Count - 1)
	f.Returns, f.LastJump, f.pauses = last, f.lastReturn, f.pauses+s.Count
	f.wait.reset(s.Steps, f.Patience)
	s.Count = 0
}
