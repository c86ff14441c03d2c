package hybrid

import (
	"fmt"
	"math"
)

// Status says why a run ended.
type Status string

// The statuses. Equilibrium is for callers who wait for returns.
const (
	OK          Status = "ok"
	Equilibrium Status = "equilibrium"
	Zeno        Status = "zeno"
	Sliding     Status = "sliding"
	Blowup      Status = "blowup"
	Undefined   Status = "undefined"
	Limit       Status = "limit"
	Stopped     Status = "stopped"
)

// Outcome is a status with its sentence. The zero value means that the run goes on.
type Outcome struct { //nolint:errname // It is an error only to callers who needed the run to go on.
	Status  Status
	Message string
}

// Error makes an outcome usable as the reason for a failure.
func (o *Outcome) Error() string { return o.Message }

// report is what a run has to say about itself. Any part may add to it.
type report struct {
	// Outcome is set once the run has ended.
	Outcome Outcome
	// Warnings have the form "kind: sentence", at most one of each kind for each impulse.
	Warnings []string
	// Clearance is the least distance, relative to its size, at which the motion has turned near a
	// threshold.
	Clearance float64
	// Outgrown counts the times that a variable has gone far beyond its Scale.
	Outgrown int

	of     lane
	warned map[warning]bool
}

type warning struct {
	kind    string
	impulse int
}

func (rp *report) clearReport() {
	rp.Outcome, rp.Warnings, rp.Clearance = Outcome{}, nil, math.Inf(1)
	clear(rp.warned)
}

// Stop ends the run for a reason of the caller's.
func (rp *report) Stop(outcome Outcome) {
	rp.Outcome, rp.of.cells[rp.of.live] = outcome, 0
}

func outcomef(status Status, format string, args ...any) Outcome {
	return Outcome{status, fmt.Sprintf(format, args...)}
}

func (rp *report) end(status Status, format string, args ...any) Pause {
	rp.Stop(outcomef(status, format, args...))
	return AtEnd
}

// warn records the first warning of its kind about a threshold, at the point's time.
func (rp *report) warn(kind string, g *guard, sentence string) {
	key := warning{kind, g.impulse}
	if !g.warns || rp.warned[key] {
		return
	}
	rp.warned[key] = true
	sentence = fmt.Sprintf(sentence, rp.of.Impulses[g.impulse].Text)
	rp.Warnings = append(rp.Warnings, fmt.Sprintf("%s: At t = %.6g %s", kind, rp.of.cells[rp.of.time], sentence))
}

func (rp *report) noteClearance(clearance float64) {
	if clearance < rp.Clearance {
		rp.Clearance = clearance
	}
}

func (rp *report) blowUp(variable int, t float64) Pause {
	if rp.of.generation() >= 0 {
		return rp.end(Blowup, "The map escapes to infinity: %s is beyond 1e300 at t = %.6g.", rp.of.Model.Variables[variable].Name, t)
	}
	return rp.end(Blowup, "The solution blows up at t = %.6g: %s or its rate grows without bound.",
		t, rp.of.Model.Variables[variable].Name)
}
