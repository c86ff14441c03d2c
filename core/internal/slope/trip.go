package slope

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
)

// trip is a run with a column for each of by, and the means to read the outputs off it: the variables,
// and then the named quantities.
type trip struct {
	*hybrid.Run
	setting *lab.Setting
	by      []By
	starter *starter
	// quantities gives each one's value, and then its gradient by the variables, time and by.
	quantities *kernel.Function
	params     []float64
	// doubts has the first of each column.
	doubts []string

	// state and columns are work space for one point, and still is the timing of a fixed time.
	state, columns, still, sizes []float64
	now                          hybrid.Point
}

func newTrip(s *lab.Setting, by []By, v variant) *trip {
	system := s.Dynamics.Flow
	if len(by) > 0 {
		system = func() *hybrid.System { return systemOf(s.Model, by, v) }
	}
	run := system().NewSolver().Runs[0]
	n, width := len(run.Model.Variables), len(by)
	t := &trip{
		Run: run, setting: s, by: by, starter: newStarter(s, by), doubts: make([]string, width),
		state: make([]float64, n), columns: make([]float64, n*width), still: make([]float64, width), sizes: make([]float64, width),
	}
	var g expr.Graph
	var nodes []*expr.Node
	for _, q := range s.Model.Quantities {
		value := g.Rewrite(nil)(q.Value)
		if nodes = append(nodes, value); width == 0 {
			continue
		}
		for i := range s.Model.Variables {
			nodes = append(nodes, g.Gated()(g.Partial(g.Leaf(expr.Var, i))(value)))
		}
		nodes = append(append(nodes, g.Gated()(g.Partial(g.Leaf(expr.Time, 0))(value))), byParameters(&g, value, by)...)
	}
	if nodes != nil {
		t.quantities = kernel.NewFunction(nodes)
		t.quantities.Outside = run.Recall
	}
	return t
}

func (t *trip) outputs() int { return len(t.setting.Model.Variables) + len(t.setting.Model.Quantities) }

func (t *trip) begin(c Case, until float64) {
	t.params = c.Params
	clear(t.doubts)
	clear(t.state)
	copy(t.state, c.Start)
	setting := hybrid.Setting{Params: c.Params, Rtol: cmp.Or(c.Rtol, t.setting.Rtol), Seed: t.setting.Seed}
	from := &hybrid.Point{T: c.From, Mantissa: t.state}
	if len(t.by) == 0 {
		t.Start(setting, from, until)
		return
	}
	clear(t.columns)
	t.starter.slopes(c, t.columns)
	for j, b := range t.by {
		// A size that is too large costs only steps, but one that is too small costs digits.
		least := 1.0
		if !b.Start {
			p := t.Model.Parameters[b.Index]
			least = max(math.Abs(p.Min), math.Abs(p.Max))
		}
		t.sizes[j] = max(sizeOf(t.Model, c, b), least)
	}
	t.StartColumns(setting, from, until, t.columns, t.sizes)
}

// advance is Advance within a number of steps, and keeps the doubts of an instant.
func (t *trip) advance(mostSteps int) hybrid.Pause {
	if t.Work > mostSteps && t.Outcome.Status == "" {
		t.Now(&t.now)
		t.Stop(hybrid.Outcome{Status: hybrid.Limit, Message: fmt.Sprintf("The run stopped at t = %.6g, after the limit of %d steps.", t.now.T, mostSteps)})
	}
	ended := t.Outcome.Status != ""
	pause := t.Advance()
	if pause != hybrid.AtCheckpoint && !ended && len(t.by) > 0 {
		_, doubts := t.Moves()
		for j, doubt := range doubts {
			t.doubts[j] = cmp.Or(t.doubts[j], doubt)
		}
	}
	return pause
}

// doubtGrazing doubts all columns if the run has grazed a threshold.
func (t *trip) doubtGrazing() {
	for _, warning := range t.Warnings {
		if sentence, ok := strings.CutPrefix(warning, "grazing: "); ok {
			for j := range t.doubts {
				t.doubts[j] = cmp.Or(t.doubts[j], sentence)
			}
		}
	}
}

// doubtMoving doubts the columns that move an event of the latest instant, which falls on the named time.
func (t *trip) doubtMoving(time string) {
	moves, _ := t.Moves()
	for _, move := range moves {
		for j, timing := range move.Timing {
			if !move.Abrupt || timing == 0 || t.doubts[j] != "" {
				continue
			}
			name := "a switch"
			if move.Impulse != hybrid.Switched {
				name = "“" + t.Impulses[move.Impulse].Text + "”"
			}
			t.doubts[j] = fmt.Sprintf("At t = %.6g %s falls on %s, and a change would move it to either side.", t.Instant.Arrival.T, name, time)
		}
	}
}

// load fills state and columns at an instant or at the end, after all jumps, and returns the time.
func (t *trip) load() float64 {
	t.Now(&t.now)
	for i := range t.state {
		t.state[i] = t.now.Value(i)
	}
	if len(t.by) > 0 {
		t.Columns(t.columns)
	}
	return t.now.T
}

// loadAt is load for the fraction s of a step.
func (t *trip) loadAt(step hybrid.Step, s float64) float64 {
	time := step.At(s, t.state)
	if len(t.by) > 0 {
		t.Columns(t.columns)
	}
	return time
}

// read writes the outputs and their derivatives, given the state's at a time that moves by timing.
func (t *trip) read(time float64, state, columns, timing, values, slopes []float64) {
	n, width := len(t.setting.Model.Variables), len(t.by)
	copy(values, state[:n])
	copy(slopes, columns[:n*width])
	if t.quantities == nil {
		return
	}
	all := t.quantities.At(time, state, t.params)
	stride := len(all) / len(t.setting.Model.Quantities)
	for q := range t.setting.Model.Quantities {
		gradient := all[q*stride+1:]
		values[n+q] = all[q*stride]
		for j := range width {
			sum := gradient[n+1+j] + product(gradient[n], timing[j])
			for i := range n {
				sum += product(gradient[i], columns[i*width+j])
			}
			slopes[(n+q)*width+j] = sum
		}
	}
}

// product is 0 for a change of 0, even where the slope is infinite.
func product(slope, change float64) float64 {
	if change == 0 {
		return 0
	}
	return float64(slope * change)
}
