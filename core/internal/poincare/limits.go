package poincare

import (
	"fmt"

	"saltus/core/internal/hybrid"
)

// maxBetween bounds the instants between two returns, all of which a Return records.
const maxBetween = 1_000_000

// maxWait bounds the steps between two returns.
const maxWait = 4_000_000

// A pause of a model with n variables is taken to cost n², and a look to be worth it after workPerLook.
const workPerLook, mostPausesPerLook = 256, 64

// A small model's pauses may be only a few steps apart. A look is then put off a few times, until
// stepsPerLook are taken, since in a browser it reads the clock through JavaScript.
const stepsPerLook, mostPutOff = 2048, 3

// PausesPerLook spaces out the looks at whether a study is cancelled. They are slow compared with a
// return of a small model, but must stay frequent for a large one.
func PausesPerLook(s *hybrid.System) int {
	n := len(s.Model.Variables)
	return min(max(workPerLook/(n*n), 1), mostPausesPerLook)
}

// cancelled books the steps taken, and now and then asks whether to go on.
func (f *Follower) cancelled() bool {
	f.unbooked += max(f.Run.Steps-f.heard, 0)
	f.heard = f.Run.Steps
	f.pauses++
	return f.pauses >= f.pausesPerLook && f.look()
}

// look is apart so that cancelled, which every pause calls, can be inlined.
func (f *Follower) look() bool {
	if f.pausesPerLook == mostPausesPerLook && f.unbooked < stepsPerLook && f.putOff < mostPutOff {
		f.pauses = 0
		f.putOff++
		return false
	}
	if f.Spent != nil {
		f.Spent.Add(int64(f.unbooked))
	}
	f.unbooked, f.putOff = 0, 0
	if f.Cancelled != nil && f.Cancelled() != nil {
		return true
	}
	f.pauses = 0
	return false
}

// crowded says why too much happens between two returns, or is empty. The periods of two clocks
// show that at once.
func (f *Follower) crowded() string {
	r := f.Run
	f.between++
	if f.between > maxBetween {
		return "No return comes within the limit of 1,000,000 impulses and switches between two returns."
	}
	if own := r.Schedule(f.Section).Every; f.between == 1 && f.Returns == 0 {
		for i, impulse := range r.Impulses {
			if other := r.Schedule(i).Every; other > 0 && own > maxBetween*other {
				return fmt.Sprintf("“%s” is due more often between two returns than the limit of 1,000,000 times.", impulse.Text)
			}
		}
	}
	return ""
}
